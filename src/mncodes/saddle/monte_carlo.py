"""The paper's solver of the saddle-point equations: Monte Carlo integration, here unbinned.

Each density is a *population* of signed samples, its *members*. An iteration replaces every member
by the check rule's or the bit rule's result on members of other populations, which it picks by
reading those at random cyclic *shifts*. A start of 1e-12, a mirror solution (with −x for x) and a
mismatched prior are all within reach.

A `Term` is a weight and its `inputs`, the densities that a node draws from; a bit's first input is
its prior. `reference.saddle_step` and `reference.free_energy` are the plain versions.
"""

from collections import deque
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.memory import require_memory
from mncodes.basics.scoring import FAINT, NUDGE, Score, is_decoded, overlap_of
from mncodes.basics.seeding import draw_quantiles
from mncodes.channels import Channel, prior_llr
from mncodes.ensemble import Ensemble
from mncodes.kernels.lanes import aligned_zeros
from mncodes.saddle.equations import PRIOR_DENSITY, Known, Term, Update, equations_of
from mncodes.saddle.populations import (
    CHUNK,
    RECIPE_TERM,
    SATURATED,
    Floats,
    Recipe,
    RecipeTerm,
    mean_log,
    mean_square,
    sweep,
)

Watch = Callable[[Floats], object]

_STRIDE = 5
"""Iterations between looks at the populations, so that looking costs little."""

_PATIENCE = 6
"""Looks without a new high or low of ⟨x²⟩, after which the populations only fluctuate."""

_DIED_OUT = (NUDGE / 1000) ** 2
"""⟨x²⟩ once the start's nudge has shrunk a thousandfold. At the paramagnet it falls for ever."""


CERTAIN_AT_FIRST = 1e-3
"""A share of certain members that is too large to die out by chance, and still a faint start."""

_CLEAR = 10
"""Standard errors by which a faint bias must stand out, to choose between two mirrors."""

_LARGEST_LLR = 11
"""Of an overconfident prior, on average. Members saturate at an LLR of 16.6, and beyond this that
starts to decide which of two sure messages wins."""

TOO_SURE = (
    f"Monte Carlo cannot hold a wrong prior whose LLRs exceed {_LARGEST_LLR} in size, on average"
)


def holds_fields(channel: Channel, field_scale: float) -> bool:
    """Whether the populations can tell the LLRs apart that a decoder with this scale assumes."""
    llr, probabilities = channel.llr_density()
    return (
        field_scale <= 1
        or not channel.noise
        or field_scale * float(np.abs(llr) @ probabilities) <= _LARGEST_LLR
    )


class MonteCarloSolver:
    """Solves one ensemble with `samples` members a density, and keeps the last populations.

    Every solve replays the same random numbers, so results vary smoothly with the noise level.
    `field_scale` multiplies F_τ; any value but 1 leaves Nishimori's condition.
    """

    def __init__(
        self, ensemble: Ensemble, samples: int, rng: np.random.Generator, field_scale: float = 1.0
    ) -> None:
        self.ensemble, self.equations, self.samples = ensemble, equations_of(ensemble), samples
        self._field_scale = field_scale
        self._shares: dict[int, float] = {}
        self.is_wary = field_scale != 1
        """Whether `settle` waits for a run that turns back, and renews a start that faded."""
        count = self.equations.density_count
        # In bytes: a float32 in each population, and an allowance for the arrays that make a start.
        require_memory(
            samples * (4 * count + 80), f"holding {count} populations of {samples:,} samples"
        )
        self._quantiles = draw_quantiles(rng, samples, fixed_weight=True)
        """Evenly spaced in (0, 1), and shuffled. Priors drawn at these have their exact shares."""
        self._shuffle = rng.permutation(samples).astype(np.uint32)
        """Blends the parts of a mixture."""
        self._seed = rng.integers(2**63)
        self._rng = np.random.default_rng(self._seed)
        self._posterior_row = count
        row_length = samples + CHUNK
        self._populations = aligned_zeros((count + 1) * row_length).reshape(-1, row_length)
        """A row for each density, and one for the posterior. Each ends with a copy of its first
        CHUNK members, so that a shifted read of so many never wraps."""
        self._work = np.empty(row_length, np.float32)
        self._iteration = _recipe(self.equations.updates, samples)
        self._posterior = _recipe(
            [Update(self._posterior_row, "bit", self.equations.posterior)], samples
        )
        self.field_energy = 0.0
        """−⟨F_s·ξ⟩ − (C/K)·⟨F_τ·ζ⟩, which is the ferromagnet's free energy."""

    def solve(
        self, channel: Channel, known: Known, max_iterations: int = 2000, measurements: int = 1
    ) -> Score:
        """The solution that `finish` reaches if each bit is first known with chance `known`."""
        self.start_as_receiver(channel, known)
        return self.finish(max_iterations, measurements)

    def start_as_receiver(self, channel: Channel, known: Known) -> None:
        """As `start`, with a nudge that can lead to a mirror only if a receiver's could."""
        anatomy = self.ensemble.anatomy
        # A mirror is a set of punctured bits whose complement looks like the truth to a blind
        # start. If it is the whole message of an MN code, it shows as m = −1, and may be reached.
        # From any other a receiver must turn back, so the start leans towards the truth.
        may_mirror = anatomy.is_mn and all(mirror.kind == "whole" for mirror in anatomy.mirrors)
        lean, scatter = abs(1 - 2 * self.ensemble.bias), _CLEAR / self.samples**0.5
        if self.is_wary and anatomy.mirrors and 0 < lean < scatter:
            # A bias gives ⟨x⟩ = lean², which a sample's own mean of ±lean would outweigh.
            self.start(channel, known, nudge=max(lean * scatter, NUDGE), either_sign=False)
            return
        # With a wrong prior ⟨x⟩ can grow while ⟨x²⟩ fades. Random signs would leave too little of
        # it to outlast that, and only choose between the two mirrors.
        self.start(channel, known, either_sign=may_mirror and self._field_scale == 1)

    def finish(self, max_iterations: int = 2000, measurements: int = 1) -> Score:
        """The solution on which the present populations settle. They are updated in place."""
        return self.measure(*self.settle(max_iterations), measurements)

    def measure(self, iterations: int, converged: bool, measurements: int) -> Score:
        """The populations as a solution, given what `settle` returned.

        Its overlap and free energy are means over `measurements` further iterations, if any.
        """
        # Decoded means that at most 1% is left of the errors that the priors alone would make.
        prior_overlap = sum(
            weight * overlap_of(self.population(inputs[0]))
            for weight, inputs in self.equations.posterior
        )
        decoded = is_decoded(self.overlap(), prior_overlap)
        if decoded and self._field_scale != 1:
            # A timid prior can be stuck with nearly every sign right, and no bit sure.
            decoded = is_decoded(mean_square(self.glance()), prior_overlap)
        measured = []
        # The ferromagnet does not fluctuate.
        for _ in range(1 if decoded else max(measurements, 1)):
            self.advance(min(measurements, 1))
            measured.append((self.overlap(), self.free_energy()))
        overlap, free_energy = np.mean(measured, axis=0).tolist()
        return Score(overlap, free_energy, decoded, iterations, converged)

    def start(
        self,
        channel: Channel,
        known: Known,
        nudge: float = NUDGE,
        either_sign: bool = True,
    ) -> None:
        """Set the priors, and the state: certain with chance `known`, else the prior ± `nudge`.

        `known` is one number, or one for each edge type. The random numbers start afresh.
        The nudge is a tiny magnetisation, without which blank messages could stay so for ever. Its
        sign is random with `either_sign`, and otherwise that of the truth.
        """
        self._rng = np.random.default_rng(self._seed)
        bias = self.ensemble.bias
        # For each role, the members' LLRs, which are twice their fields. `llr_of_zero` gives the
        # channel's LLR at each quantile, when 0 is sent.
        priors = {
            "message": np.where(self._quantiles < bias, -1, 1) * prior_llr(bias),
            "noise": channel.llr_of_zero(self._quantiles) * self._field_scale,
            "known": np.full(1, np.inf),
        }
        self.field_energy = 0.0
        for role, prior in PRIOR_DENSITY.items():
            fields = priors[role] / 2
            self._fill(prior, np.tanh(fields.astype(np.float32)))
            # An infinite field adds the same to every solution's energy, and is left out.
            mean_field = np.where(np.isinf(fields), 0, fields).mean()
            self.field_energy -= self.ensemble.share_of(role) * mean_field
        self._shares = self.equations.certain_shares(known)
        self._set_state(self._shares, nudge, either_sign)

    def _set_state(self, shares: dict[int, float], nudge: float, either_sign: bool) -> None:
        """Start these densities anew, each with its share of certain members."""
        for density, share in shares.items():
            chance, coin = self._rng.random((2, self.samples), np.float32)
            signs = np.copysign(np.float32(1), coin - 0.5) if either_sign else np.float32(1)
            nudged = self.population(self.equations.prior_of(density)) + np.float32(nudge) * signs
            self._fill(density, np.where(chance < share, 1, nudged))

    def turn_to_mirror(self) -> None:
        """Change the sign of all that punctured bits send."""
        for density, role in self.equations.roles.items():
            if role == "message":
                self._populations[density] *= -1

    def advance(self, iterations: int, watch: Watch | None = None) -> None:
        """`watch` gets a `glance` after each iteration."""
        if watch is None:
            self._run(self._iteration, iterations)
            return
        for _ in range(iterations):
            self._run(self._iteration, 1)
            watch(self.glance())

    def glance(self) -> Floats:
        """As `posterior`, but it leaves the random numbers, and so the run, as they are."""
        state = self._rng.bit_generator.state
        self._rng.bit_generator.advance(2**64)  # type: ignore[attr-defined]
        beliefs = self.posterior()
        self._rng.bit_generator.state = state
        return beliefs

    def population(self, density: int) -> Floats:
        """The members of the density with this number: a view, which iteration overwrites."""
        return self._populations[density, : self.samples]

    def posterior(self) -> Floats:
        """A fresh sample of ξ·⟨S⟩, the scored bits' posterior. The next call overwrites it."""
        self._run(self._posterior, 1)
        return self.population(self._posterior_row)

    def overlap(self) -> float:
        """The mean sign of a fresh sample of the posterior. A mere remnant of the nudge is 0."""
        return overlap_of(self.posterior())

    def free_energy(self) -> float:
        """−ln Z / N by Eq. 6, with one sample of each integral for every member.

        Eq. 6 is ln Z / N = checks − edges + bits − (C/K)·ln 2. With t = tanh(Fξ), a bit's factors
        exp(±Fξ) are exp(Fξ)·(1 ± t)/(1 + t). So its integral is, without any exponential,

            ⟨Fξ⟩ + ⟨ln ½[(1 + t)·Π(1 + x̂) + (1 − t)·Π(1 − x̂)]⟩ − ⟨ln(1 + t)⟩ + ln 2.
        """
        equations = self.equations
        priors = [Term(weight, inputs[:1]) for weight, inputs in equations.bit_terms]
        # ⟨Fξ⟩ is in the field energy, and the ln 2 of each bit and each check in the constant.
        bit_term = self._integral(equations.bit_terms, is_bit=True) - self._integral(priors)
        check_term = self._integral(equations.check_terms)  # ⟨ln(1 + Πx·Πy)⟩
        edge_term = self._integral(equations.edge_terms)  # ⟨ln(1 + x·x̂)⟩ and ⟨ln(1 + y·ŷ)⟩
        bits = sum(term.weight for term in equations.bit_terms)
        checks = sum(term.weight for term in equations.check_terms)
        constant = (bits - checks) * np.log(2)
        return float(self.field_energy - bit_term - (check_term - edge_term) - constant)

    def _integral(self, terms: list[Term], is_bit: bool = False) -> float:
        """The terms' weighted sum of ⟨ln(1 + Πx)⟩, or for bits of ⟨ln ½[Π(1 + x) + Π(1 − x)]⟩."""
        total = 0.0
        for weight, inputs in terms:
            shifts = self._shifts(np.arange(len(inputs)), len(inputs), times=1)[0]
            densities = np.array(inputs, np.int64)
            total += weight * mean_log(self._populations, densities, shifts, is_bit)
        return total

    def settle(self, max_iterations: int, watch: Watch | None = None) -> tuple[int, bool]:
        """The iterations made, and whether the scored bits' ⟨x²⟩ died out or only fluctuates.

        The weakest density is watched beside the mean, in which its growth would not show.
        A wary solver watches ⟨x⟩ too, and measures highs and lows against recent looks only.
        """
        may_renew = self.is_wary and self.equations.may_lose_start
        recent: deque[list[float]] = deque(maxlen=2 * _PATIENCE)
        low, high = np.array(np.inf), np.array(-np.inf)
        looks_within_range = done = 0
        while done < max_iterations:
            stride = min(_STRIDE, max_iterations - done)
            self.advance(stride, watch)
            done += stride
            squares = [mean_square(self.population(density)) for density in self.equations.scored]
            mean = sum(squares) / len(squares)
            # One that is blank for good would hide the next weakest.
            watched = [mean, min(filter(None, squares), default=0.0)]
            if self.is_wary:
                watched.append(
                    sum(self.population(d).mean(dtype=float) for d in self.equations.scored)
                )
            is_within_range = ((low <= watched) & (watched <= high)).all()
            looks_within_range = looks_within_range + 1 if is_within_range else 0
            recent.append(watched)
            if self.is_wary:
                low, high = np.min(recent, axis=0), np.max(recent, axis=0)
            else:
                low, high = np.minimum(low, watched), np.maximum(high, watched)
            if mean < _DIED_OUT or looks_within_range >= _PATIENCE:
                if not (may_renew and self._renew_faded_start()):
                    return done, True
                may_renew, looks_within_range = False, 0
        return done, False

    def _renew_faded_start(self) -> bool:
        """Nudge the densities again whose start faded while the others settled. False if none."""
        blank = self.equations.always_blank
        faded = [density for density in blank if mean_square(self.population(density)) < FAINT**2]
        shares = {density: min(self._shares[density], CERTAIN_AT_FIRST) for density in faded}
        self._set_state(shares, NUDGE, either_sign=False)
        return bool(faded)

    def _run(self, recipe: Recipe, times: int) -> None:
        """Make the recipe's updates of the populations so many times, each with new shifts."""
        # A term draws from the densities `recipe.inputs[first_input:end_input]`, a shift for each.
        first_input = recipe.terms["first_input"]
        draws = recipe.terms["end_input"] - first_input
        place_in_term = np.arange(recipe.inputs.size) - np.repeat(first_input, draws)
        shifts = self._shifts(place_in_term, np.repeat(draws, draws), times)
        sweep(recipe, shifts, self._populations, self._shuffle, self._work)

    def _shifts(self, places: NDArray, draws: NDArray | int, times: int) -> NDArray[np.int64]:
        """Random shifts, as [time, input]. Each input has a place among the `draws` of its term.

        The k-th of n draws shifts within the k-th n-th of the population, so that no two coincide.
        """
        within = self._rng.random((times, places.size))
        return ((places + within) * self.samples / draws).astype(np.int64)

    def _fill(self, density: int, values: NDArray) -> None:
        """Set a density's members, just short of ±1, and their copy at the end of its row."""
        row = self._populations[density]
        row[: self.samples] = np.clip(values, -SATURATED, SATURATED)
        row[self.samples :] = np.resize(self.population(density)[:CHUNK], CHUNK)


def _recipe(updates: list[Update], samples: int) -> Recipe:
    """The updates as arrays. Each term makes its weight's share of the target's members."""
    records: list[RecipeTerm] = []
    inputs: list[int] = []
    for target, rule, terms in updates:
        ends = np.rint(samples * np.cumsum([term.weight for term in terms])).astype(int)
        for index, term in enumerate(terms):
            records.append(
                RecipeTerm(
                    is_bit=rule == "bit",
                    is_last=index == len(terms) - 1,
                    target=target,
                    first_input=len(inputs),
                    end_input=len(inputs) + len(term.inputs),
                    first_member=ends[index - 1] if index else 0,
                    end_member=ends[index],
                )
            )
            inputs += term.inputs
    return Recipe(np.array(records, RECIPE_TERM), np.array(inputs, np.int64))
