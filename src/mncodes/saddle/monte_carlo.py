"""The paper's solver of the saddle-point equations: Monte Carlo integration, here unbinned.

Each distribution is a population of signed values, so a start of 1e-12, a mirror solution and a
mismatched prior are all within reach.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.memory import require_memory
from mncodes.basics.scoring import NUDGE, Solution, is_decoded, overlap_of
from mncodes.basics.seeding import draw_quantiles
from mncodes.channels import Channel, prior_llr
from mncodes.ensemble import Ensemble
from mncodes.kernels.lanes import aligned_zeros
from mncodes.saddle.equations import PRIOR_DENSITY, Equations, Known, Term, Update
from mncodes.saddle.populations import (
    CHUNK,
    SATURATED,
    Floats,
    Recipe,
    mean_log,
    mean_square,
    sweep,
)

_STRIDE = 5
"""Sweeps between looks at the populations."""

_PATIENCE = 6
"""Looks without a new high or low of ⟨x²⟩, after which the populations only fluctuate."""


class MonteCarloSolver:
    """Solves one ensemble with `samples` members a distribution, and keeps the last populations.

    Every solve replays the same random numbers, so results vary smoothly with the noise level.
    """

    def __init__(self, ensemble: Ensemble, samples: int, rng: np.random.Generator) -> None:
        self.ensemble, self.equations, self.samples = ensemble, Equations(ensemble), samples
        require_memory(
            samples * (4 * self.equations.density_count + 80),
            f"holding {self.equations.density_count} populations of {samples:,} samples",
        )
        self._quantiles = draw_quantiles(rng, samples, fixed_weight=True)
        self._shuffle = rng.permutation(samples).astype(np.uint32)
        self._seed = rng.integers(2**63)
        self._rng = np.random.default_rng(self._seed)
        self._posterior_pool = self.equations.density_count
        self._pools = aligned_zeros((self.equations.density_count + 1) * (samples + CHUNK)).reshape(
            -1, samples + CHUNK
        )
        self._work = np.empty(samples + CHUNK, np.float32)
        self._iteration = _recipe(self.equations.updates, samples)
        self._posterior = _recipe(
            [Update(self._posterior_pool, "bit", self.equations.posterior)], samples
        )
        self._field_energy = 0.0

    def solve(
        self, channel: Channel, known: Known, max_iterations: int = 2000, measurements: int = 1
    ) -> Solution:
        """Iterate from `start` until decoded or stationary, then average a few more sweeps."""
        anatomy = self.ensemble.anatomy
        # An MN code's whole mirror shows as m = −1. From any other, a receiver must turn back.
        may_mirror = anatomy.is_mn and all(mirror.kind == "whole" for mirror in anatomy.mirrors)
        self.start(channel, known, either_sign=may_mirror)
        return self.finish(max_iterations, measurements)

    def finish(self, max_iterations: int = 2000, measurements: int = 1) -> Solution:
        """As `solve`, from the present populations."""
        iterations, converged = self._settle(max_iterations)
        prior_overlap = sum(
            weight * overlap_of(self.population(inputs[0]))
            for weight, inputs in self.equations.posterior
        )
        decoded = is_decoded(self.overlap(), prior_overlap)
        measured = []
        # The ferromagnet does not fluctuate.
        for _ in range(1 if decoded else measurements):
            self.advance(1)
            measured.append((self.overlap(), self.free_energy()))
        overlap, free_energy = np.mean(measured, axis=0).tolist()
        return Solution(overlap, free_energy, decoded, iterations, converged)

    def start(
        self,
        channel: Channel,
        known: Known,
        field_scale: float = 1.0,
        nudge: float = NUDGE,
        either_sign: bool = True,
    ) -> None:
        """Each bit is known with probability `known`, else at its prior ± `nudge`.

        Without `either_sign`, the nudge points towards the truth.
        `field_scale` multiplies F_τ; any value but 1 leaves Nishimori's condition.
        """
        self._rng = np.random.default_rng(self._seed)
        bias = self.ensemble.bias
        priors = {
            "message": np.where(self._quantiles < bias, -1, 1) * prior_llr(bias),
            "noise": channel.llr_of_zero(self._quantiles) * field_scale,
            "known": np.full(1, np.inf),
        }
        self._field_energy = 0.0
        for role, pool in PRIOR_DENSITY.items():
            fields = priors[role] / 2
            self._fill(pool, np.tanh(fields.astype(np.float32)))
            mean_field = np.where(np.isinf(fields), 0, fields).mean()
            self._field_energy -= self.ensemble.share_of(role) * mean_field
        for pool, prior, share in self.equations.start(known):
            chance, coin = self._rng.random((2, self.samples), np.float32)
            signs = np.copysign(np.float32(1), coin - 0.5 * either_sign)
            nudged = self.population(prior) + np.float32(nudge) * signs
            self._fill(pool, np.where(chance < share, 1, nudged))

    def advance(self, iterations: int) -> None:
        self._run(self._iteration, iterations)

    def population(self, pool: int) -> Floats:
        return self._pools[pool, : self.samples]

    def posterior(self) -> Floats:
        """A sample of ξ·⟨S⟩."""
        self._run(self._posterior, 1)
        return self.population(self._posterior_pool)

    def overlap(self) -> float:
        return overlap_of(self.posterior())

    def free_energy(self) -> float:
        """Eq. 6, with one sample of each integral for every member."""

        def integral(terms: list[Term], is_bit: bool = False) -> float:
            total = 0.0
            for weight, inputs in terms:
                shifts = self._shifts(np.arange(len(inputs)), len(inputs), 1)[0]
                total += weight * mean_log(self._pools, np.array(inputs, np.int64), shifts, is_bit)
            return total

        equations = self.equations
        # With t = tanh(Fξ), a bit's factors exp(±Fξ) are exp(Fξ)·(1 ± t)/(1 + t).
        priors = [Term(weight, inputs[:1]) for weight, inputs in equations.bit_terms]
        bits = integral(equations.bit_terms, is_bit=True) - integral(priors)
        checks = integral(equations.check_terms) - integral(equations.edge_terms)
        halves = sum(t.weight for t in equations.bit_terms) - sum(
            t.weight for t in equations.check_terms
        )
        return float(self._field_energy - bits - checks - halves * np.log(2))

    def _settle(self, max_iterations: int) -> tuple[int, bool]:
        watched = self.equations.scored
        low, high, unchanged, done = np.inf, -np.inf, 0, 0
        while done < max_iterations:
            stride = min(_STRIDE, max_iterations - done)
            self.advance(stride)
            done += stride
            order = sum(mean_square(self.population(pool)) for pool in watched) / len(watched)
            unchanged = unchanged + 1 if low <= order <= high else 0
            low, high = min(low, order), max(high, order)
            if order < (NUDGE / 1000) ** 2 or unchanged >= _PATIENCE:
                return done, True
        return done, False

    def _run(self, recipe: Recipe, times: int) -> None:
        counts = recipe.terms[:, 2] - recipe.terms[:, 1]
        slots = np.arange(recipe.inputs.size) - np.repeat(recipe.terms[:, 1], counts)
        shifts = self._shifts(slots, np.repeat(counts, counts), times)
        sweep(recipe, shifts, self._pools, self._shuffle, self._work)

    def _shifts(self, slots: NDArray, counts: NDArray | int, times: int) -> NDArray[np.int64]:
        """Each input of a term shifts within a range of its own, so that no two coincide."""
        within = self._rng.random((times, slots.size))
        return ((slots + within) * self.samples / counts).astype(np.int64)

    def _fill(self, pool: int, values: NDArray) -> None:
        self._pools[pool, : self.samples] = np.clip(values, -SATURATED, SATURATED)
        self._pools[pool, self.samples :] = np.resize(self.population(pool)[:CHUNK], CHUNK)


def _recipe(updates: list[Update], samples: int) -> Recipe:
    rows: list[tuple[int, ...]] = []
    inputs: list[int] = []
    for target, rule, terms in updates:
        ends = np.rint(samples * np.cumsum([term.weight for term in terms])).astype(int)
        for index, term in enumerate(terms):
            span = (len(inputs), len(inputs) + len(term.inputs))
            members = (ends[index - 1] if index else 0, ends[index])
            rows.append((rule == "bit", *span, *members, target if index == len(terms) - 1 else -1))
            inputs += term.inputs
    return Recipe(np.array(rows, np.int64), np.array(inputs, np.int64))
