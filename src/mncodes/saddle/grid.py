"""The deterministic solver of the saddle-point equations (density evolution).

A density is a row of weights on a grid of magnitudes |x|, from blank (first) to certain (last). The
signs follow, since at Nishimori's condition a message is right with probability (1 + |x|)/2. So the
solver is valid only there, and cannot tell a solution from its mirror, which has −x for x.

To *convolve* two densities is to find that of the check rule's or the bit rule's result on a draw
from each. A `Term` is a weight and its `inputs`, the densities that a node draws from; a bit's
first input is its prior.

`reference.saddle_step` and `reference.free_energy` are the plain versions.
"""

from collections.abc import Sequence
from functools import lru_cache

import numpy as np

from mncodes.basics.scoring import Score
from mncodes.channels import Channel, Erasure, prior_llr
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import PRIOR_DENSITY, Known, Rule, Term, equations_of
from mncodes.saddle.grid_iteration import iterate
from mncodes.saddle.grid_program import Program, compile_program
from mncodes.saddle.mixtures import Weights, convolve, grid_of_size

NO_HISTORY = np.empty(0)

_NEVER_AT_REST = -1.0
"""A tolerance that no iteration meets."""


def any_grid_is_exact(ensemble: Ensemble, channel: type[Channel]) -> bool:
    """On erasures, with unbiased messages, every |x| is 0 or 1. Every grid has those two."""
    return channel is Erasure and ensemble.bias == 0.5


@lru_cache(8)
def _program_of(ensemble: Ensemble) -> tuple[Program, int]:
    return compile_program(equations_of(ensemble), is_unbiased=ensemble.bias == 0.5)


class GridSolver:
    """Solves one ensemble on `size` + 1 magnitudes. It keeps the last solution's densities."""

    def __init__(self, ensemble: Ensemble, size: int = 64) -> None:
        self.ensemble, self.equations = ensemble, equations_of(ensemble)
        self.grid = grid_of_size(size)
        self._program, rows = _program_of(ensemble)
        self.steps = len(self._program.steps)
        """Convolutions and sums in one iteration: a measure of its cost."""
        self.densities = np.zeros((rows, size + 1))
        """A row of weights for each density of the equations, and then for partial results."""
        self._pairs = np.empty((size + 1) * (size + 2) // 2)
        """Scratch space of a convolution: a weight for each unordered pair of grid points."""
        self.field_energy = 0.0
        """−⟨F_s·ξ⟩ − (C/K)·⟨F_τ·ζ⟩, which is the ferromagnet's free energy."""

    def solve(
        self, channel: Channel, known: Known, max_iterations: int = 100_000, tolerance: float = 1e-8
    ) -> Score:
        """The solution that `advance` reaches if each bit is first known with chance `known`."""
        self.start(channel, known)
        return self.solution(*self.advance(max_iterations, tolerance))

    def solution(self, iterations: int, decoded: bool, at_rest: bool) -> Score:
        """The present densities as a solution, given what `advance` returned."""
        posteriors = self.posteriors()
        return Score(
            float(self._posterior_shares() @ posteriors @ self.grid.magnitude),
            self.free_energy(),
            ferromagnetic=decoded,
            iterations=iterations,
            converged=decoded or at_rest,
            kind_overlaps=tuple(posteriors @ self.grid.magnitude),
        )

    def start(self, channel: Channel, known: Known) -> None:
        """Set the priors, and the state: a share `known` is certain, and the rest at its prior.

        `known` is one number, or one for each edge type.
        """
        bias = self.ensemble.bias
        # For each role, the values of the LLR, which is twice the field, and their probabilities.
        priors = {
            "message": (np.array([1, -1]) * prior_llr(bias), np.array([1 - bias, bias])),
            "noise": channel.llr_density(),
            "known": (np.array([np.inf]), np.ones(1)),
        }
        self.field_energy = 0.0
        for role, prior in PRIOR_DENSITY.items():
            llr, probabilities = priors[role]
            self.densities[prior] = self.grid.weights_of(llr, probabilities)
            # An infinite field adds the same to every solution's energy, and is left out.
            mean_field = float(probabilities @ np.where(np.isinf(llr), 0, llr)) / 2
            self.field_energy -= self.ensemble.share_of(role) * mean_field
        for density, share in self.equations.certain_shares(known).items():
            self.densities[density] = (1 - share) * self.densities[self.equations.prior_of(density)]
            self.densities[density, -1] += share

    def known(self) -> dict[str, float]:
        """By edge type, the `known` for `start` with the present Bhattacharyya parameters."""
        from_bit = self.equations.from_bit
        state = list(from_bit.values())
        priors = [self.equations.prior_of(density) for density in state]
        return dict(zip(from_bit, 1 - self.relative_bhattacharyya(state, priors), strict=True))

    def relative_bhattacharyya(self, densities: list[int], priors: list[int]) -> Weights:
        """Each density's Bhattacharyya parameter over that of its prior, from 0 to 1."""
        parameters = self.densities @ self.grid.bhattacharyya
        # The floor turns a certain prior's 0/0 into 0.
        return np.minimum(parameters[densities] / np.maximum(parameters[priors], 1e-300), 1)

    def advance(
        self,
        iterations: int,
        tolerance: float = _NEVER_AT_REST,
        history: Weights = NO_HISTORY,
        watched: Sequence[int] = (),
    ) -> tuple[int, bool, bool]:
        """The iterations made, whether they ended at the ferromagnet, and whether at rest.

        Updates `densities`, and stops early in either case. The state is at rest if no knowledge
        changes by more than `tolerance` times its distance from 0 or 1. `history` is filled, as far
        as it reaches, with the mean knowledge of the `watched` densities after each iteration.
        """
        grid = self.grid
        return iterate(
            self._program,
            grid.check_table,
            grid.bit_table,
            grid.bhattacharyya,
            self.densities,
            self._pairs,
            iterations,
            tolerance,
            history,
            np.array(watched, np.int64),
            np.full((3, self.equations.density_count), -1.0),  # scratch space
        )

    def knowledge(self) -> float:
        """1 − ⟨sqrt(1 − x²)⟩ of the scored bits' messages: 0 at the paramagnet, 1 when decoded."""
        return float(
            self.densities[self.equations.scored].mean(axis=0) @ (1 - self.grid.bhattacharyya)
        )

    def posteriors(self) -> Weights:
        """The weights of the posterior's magnitude |⟨S⟩|, a row for each kind of scored bit."""
        return np.array([self._combine("bit", term.inputs) for term in self.equations.posterior])

    def posterior(self) -> Weights:
        """The weights of the posterior's magnitude, over all scored bits."""
        return self._posterior_shares() @ self.posteriors()

    def _posterior_shares(self) -> Weights:
        return np.array([term.weight for term in self.equations.posterior])

    def heard_by_sent_bits(self) -> Weights:
        """The weights of what the checks alone, without the channel, say of a sent bit."""
        blank = np.eye(1, self.grid.size + 1)[0]
        heard, shares = [], []
        # A term for each kind of bit. The sent ones are those with the channel's prior.
        for share, inputs in self.equations.bit_terms:
            prior, from_checks = inputs[0], inputs[1:]
            if prior == PRIOR_DENSITY["noise"]:
                heard.append(self._combine("bit", from_checks) if from_checks else blank)
                shares.append(share)
        return np.average(heard, axis=0, weights=shares)

    def overlap(self) -> float:
        """The mean sign of the scored bits' posteriors, at the present densities."""
        # A magnitude x has the right sign with probability (1 + x)/2, so its mean sign is x.
        return float(self.posterior() @ self.grid.magnitude)

    def free_energy(self) -> float:
        """−ln Z / N by Eq. 6, at the present densities.

        Let H(x) be the mean entropy of a bit of which x is known, and ⊕ the bit rule. At
        Nishimori's condition ⟨ln(1 + x)⟩ = ln 2 − H(x), which turns Eq. 6's terms into

            checks   ⟨ln(1 + Πx)⟩ − ln 2                = −H(Πx)
            edges    −⟨ln(1 + x·x̂)⟩                     = H(x) − H(x ⊕ x̂) − [ln 2 − H(x̂)]
            bits     ⟨ln Σ_± exp(±Fξ)·Π(1 ± x̂)⟩         = ⟨Fξ⟩ + H(posterior) + Σ[ln 2 − H(x̂)]

        The square brackets cancel, since each edge ends at one bit.
        """
        equations = self.equations
        # An edge's inputs are x, from its bit, and then x̂.
        from_bits = [Term(edge.weight, edge.inputs[:1]) for edge in equations.edge_terms]
        check_term = self._mean_entropy("check", equations.check_terms)  # H(Πx)
        edge_term_one_way = self._mean_entropy("bit", from_bits)  # H(x)
        edge_term_both_ways = self._mean_entropy("bit", equations.edge_terms)  # H(x ⊕ x̂)
        bit_term = self._mean_entropy("bit", equations.bit_terms)  # H(posterior)
        return float(
            self.field_energy - (edge_term_one_way - check_term) - (bit_term - edge_term_both_ways)
        )

    def entropy(self) -> float:
        """In nats a message bit. The energy is the ferromagnet's in every solution."""
        return self.field_energy - self.free_energy()

    def _mean_entropy(self, rule: Rule, terms: list[Term]) -> float:
        """The terms' weighted sum of the entropy, in nats, that the rule's result leaves."""
        return sum(t.weight * self._combine(rule, t.inputs) @ self.grid.entropy for t in terms)

    def _combine(self, rule: Rule, inputs: tuple[int, ...]) -> Weights:
        """The weights of the rule's result on one draw from each of these densities."""
        table = self.grid.bit_table if rule == "bit" else self.grid.check_table
        result = self.densities[inputs[0]]
        for density in inputs[1:]:
            so_far, result = result, np.empty_like(result)
            convolve(table, so_far, self.densities[density], result, self._pairs)
        return result
