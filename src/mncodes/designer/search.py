"""From a rate, a channel and perhaps a length to an ensemble."""

import math
from collections.abc import Callable, Sized
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, replace
from itertools import count
from numbers import Real
from typing import Any, NamedTuple

from mncodes.basics.errors import InputError, require_integer, shown
from mncodes.basics.notes import warned
from mncodes.basics.seeding import require_seed, stream
from mncodes.basics.threads import in_order
from mncodes.channels import Channel, channel_named
from mncodes.designer import verdict
from mncodes.designer.candidates import Recipe, climbed, for_length, for_long_codes
from mncodes.designer.climb import Climb
from mncodes.designer.drawn_codes import DrawnCodes
from mncodes.designer.goals import HIGHEST_RATE, LOWEST_RATE, SHORTEST_MESSAGE, USUAL_MAX_WEIGHT
from mncodes.designer.mixture import Mixture
from mncodes.designer.race import race
from mncodes.designer.result import Design
from mncodes.ensemble import MAX_LENGTH
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.ensemble.spelling import ensemble_in
from mncodes.saddle.stability import stability_limit
from mncodes.tap.decoder import thread_count
from mncodes.transitions.by_grid import grid_estimate

_REPORT_GRIDS = (32, 64)
"""The solver's grid sizes, from which the reported spinodal is extrapolated to about 0.0001."""

# The rest were found by trial.
STEPS = 40
"""The most that a climb makes, by default."""
_REPORT_RESOLUTION = 1e-4
"""The precision of the search for that spinodal, as a share of Shannon's limit."""
_REPORT_ITERATIONS = 20_000
"""The most that the solver makes at one noise of that search."""
_LEAST_MAX_WEIGHT = 8
"""The tightest limit on the ones of a row or column that may be asked for."""
_MOST_STEPS = 100_000
"""Of a climb, that may be asked for."""
_MOST_SENT = 200_000
"""The transmitted bits of the longest code that is drawn."""
_MOST_SHORTENING = 4
"""If drawn codes would be more than so many times too short, the solver alone chooses."""
_WORK_A_STEP = 9e8
"""Edge updates that the race may spend for each of the `steps`, and the confirmation again."""


def design(
    rate: float,
    channel: str = "bsc",
    max_weight: int | None = None,
    *,
    N: int | None = None,
    seed: int = 0,
    steps: int = STEPS,
    threads: int | None = None,
    progress: Callable[[int, float], object] = lambda step, efficiency: None,
) -> Design:
    """An MN ensemble of this `rate`, from 0.01 to 0.95, that bears much noise on the `channel`.

    With a message length `N`, from 200 up, it aims at a frame error rate of 10⁻³, and is chosen and
    measured on drawn codes. Without, it aims at a high spinodal, which suits N = 10⁵ or more.

    No row or column of A is heavier than `max_weight`: by default 60, or more at extreme rates.
    Each climb makes up to `steps` steps; with `N`, the frames sent grow with them too. `progress`
    is told of each step, with the share of the capacity reached. The result depends on `seed`, but
    not on the number of `threads`.

    >>> mn.design(0.5, "bec", max_weight=20, steps=12).efficiency > 0.9
    True
    """
    if not (isinstance(rate, Real) and LOWEST_RATE <= rate <= HIGHEST_RATE):
        raise InputError(
            f"rate must be a number from {LOWEST_RATE} to {HIGHEST_RATE}, not {shown(rate)}"
        )
    if max_weight is None:
        max_weight = _default_max_weight(rate)
    step_numbers = count(1)
    search = _Search(
        rate=float(rate),
        channel=channel_named(channel),
        max_weight=require_integer("max_weight", max_weight, _LEAST_MAX_WEIGHT, MAX_WEIGHT),
        seed=require_seed(seed),
        steps=require_integer("steps", steps, 1, _MOST_STEPS),
        threads=thread_count(threads),
        report=lambda efficiency: progress(next(step_numbers), efficiency),
    )
    if N is None:
        # The verdict adds the best regular code of this rate, for comparison.
        found = verdict.at_infinite_length(search.for_long_codes())
    else:
        found = search.for_length(require_integer("N", N, SHORTEST_MESSAGE, MAX_LENGTH))
    notes = list(found.notes)
    if not found.spinodal:
        notes.append("the finer grids found no spinodal, so long codes of it may not decode")
    return replace(found, notes=warned(notes))


def _default_max_weight(rate: float) -> int:
    """Low rates need heavy columns, and high rates heavy rows. The 6 was found by trial."""
    needed = 6 / min(rate, 1 - rate)
    return max(USUAL_MAX_WEIGHT, math.ceil(needed - 1e-9))  # a rounding error must not add 1


class _Entrant(NamedTuple):
    """A candidate in the race: its recipe, its finished climb, and codes drawn from the result."""

    recipe: Recipe
    climb: Climb
    drawn: DrawnCodes


@dataclass(frozen=True)
class _Search:
    """The checked arguments of `design`, and the searches that use them."""

    rate: float
    channel: type[Channel]
    max_weight: int
    seed: int
    steps: int
    threads: int
    report: Callable[[float], object]
    """Is told the share of the capacity that has been reached, whenever there is news."""

    def for_long_codes(self) -> Design:
        """The design with the highest spinodal, among the climbs of all recipes for long codes."""
        rng, designs = stream(self.seed, "design"), []

        def after_step(climb: Climb) -> None:
            self._report_efficiency(climb.rate, climb.noise)

        with ThreadPoolExecutor(self.threads) as workers:
            for recipe in for_long_codes(self.rate, self.max_weight):
                climb = climbed(recipe, self.channel, self.steps, rng, workers.map, after_step)
                if climb:
                    designs.append(self._described(recipe, climb))
        self._require_some(designs)
        return max(designs, key=lambda found: found.spinodal)

    def for_length(self, N: int) -> Design:
        """The design for N message bits, with the frames that its fresh codes lost.

        Codes of more than `_MOST_SENT` bits are drawn at that size instead.
        """
        work = self.steps * _WORK_A_STEP
        drawn_N = min(N, round(self.rate * _MOST_SENT))
        if drawn_N < N / _MOST_SHORTENING:
            found, noise_guess = self.for_long_codes(), None
            origin = "it is the design for long codes, and was measured"
        else:
            found, noise_guess = self._winner_of_race(N, drawn_N, work)
            origin = "it was chosen and measured"
        if drawn_N < N:
            note = f"{origin} on codes of N = {drawn_N:,}, since N = {N:,} would take too long"
            found = replace(found, notes=(note,))
        # The verdict measures it on fresh codes, beside the regular codes of this rate.
        return verdict.at_length(found, drawn_N, noise_guess, work, self.seed, self.threads)

    def _winner_of_race(self, N: int, drawn_N: int, work: float) -> tuple[Design, float]:
        """The design for N whose codes of length `drawn_N` fail least, and a noise.

        That noise is the race's last, and a first guess of where they meet the target error rate.
        """
        recipes = for_length(self.rate, self.max_weight, N)
        tasks = [(recipe, number, N, drawn_N) for number, recipe in enumerate(recipes)]
        entrants: list[_Entrant] = []
        for entrant in in_order(self._entrant, tasks, self.threads):
            if entrant:
                entrants.append(entrant)
                self._report_efficiency(self.rate, entrant.climb.noise)
        self._require_some(entrants)
        index, noise = race(
            [entrant.drawn for entrant in entrants],
            work,
            self.threads,
            after_round=lambda noise: self._report_efficiency(self.rate, noise),
        )
        winner = entrants[index]
        return self._described(winner.recipe, winner.climb, N), noise

    def _entrant(self, recipe: Recipe, number: int, N: int, drawn_N: int) -> _Entrant | None:
        """The recipe's climb for N, with codes of length `drawn_N`. None if either cannot be had.

        The recipe's `number` gives it random numbers of its own.
        """
        climb = climbed(recipe, self.channel, self.steps, stream(self.seed, "design", N, number))
        if not climb:
            return None
        codes = 3 if drawn_N < 3000 else 1  # short codes differ more; the numbers are by trial
        try:
            ensemble = ensemble_in(self._entry(recipe, recipe.kinds.pruned(climb.mixture, N)))
            drawn = DrawnCodes(
                ensemble, self.channel, drawn_N, self.seed, purpose="race", codes=codes
            )
        except InputError:
            return None  # too heavy for this length
        return _Entrant(recipe, climb, drawn)

    def _entry(self, recipe: Recipe, mixture: Mixture) -> dict[str, Any]:
        """The mixture and its channel, spelled as one of a config's `ensembles`."""
        return recipe.kinds.entry_of(mixture, recipe.says_sent) | {"channel": self.channel.name}

    def _described(self, recipe: Recipe, climb: Climb, N: int | None = None) -> Design:
        """The finished climb as a `Design`, with its figures at infinite length from finer grids.

        Kinds of row and column that are too rare, for a code of length N if given, are dropped.
        """
        channel = self.channel
        mixture = recipe.kinds.pruned(climb.mixture, N)
        entry = self._entry(recipe, mixture)
        ensemble = ensemble_in(entry)
        resolution = _REPORT_RESOLUTION * climb.shannon
        estimate = grid_estimate(
            ensemble, channel, "spinodal", _REPORT_GRIDS, resolution, _REPORT_ITERATIONS
        )
        spinodal = estimate.p or 0  # `p` is the noise there, or None if none was found
        # A new climb begins by finding the noise that its mixture decodes within the iterations.
        on_finest_grid = Climb(
            recipe.kinds, channel, _REPORT_GRIDS[-1], mixture, climb.noise, climb.iterations
        )
        capacity = channel(spinodal).capacity
        return Design(
            ensemble=ensemble,
            channel=channel.name,
            rate=self.rate,
            spinodal=spinodal,
            shannon=climb.shannon,
            efficiency=self.rate / capacity,
            stability=stability_limit(ensemble, channel),
            practical_noise=on_finest_grid.noise,
            iterations=climb.iterations,
            entry=entry,
            seed=self.seed,
            redundancy=(1 - self.rate) / (1 - capacity) if spinodal else None,
        )

    def _report_efficiency(self, rate: float, noise: float) -> None:
        """Tell `report` the rate over the channel's capacity at this noise."""
        self.report(rate / self.channel(noise).capacity)

    def _require_some(self, candidates: Sized) -> None:
        """Raise InputError, with advice on what to change, if there are no `candidates`."""
        if candidates:
            return
        usual_weight = _default_max_weight(self.rate)
        if self.max_weight < usual_weight:
            advice = f"raise the largest weight, whose default at this rate is {usual_weight}"
        elif self.steps < STEPS:  # never so from the command, which has no flag for them
            advice = f"raise the steps, whose default is {STEPS}"
        else:
            advice = "try another seed, another largest weight, or a longer message"
        raise InputError(
            f"found no ensemble of rate {self.rate:g} that decodes with weights up to "
            f"{self.max_weight}; {advice}"
        )
