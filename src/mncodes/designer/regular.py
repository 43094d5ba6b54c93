"""The regular codes that a design has to beat: Gallager's, and the paper's MN codes."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import takewhile
from typing import NamedTuple

from mncodes.basics.errors import InputError
from mncodes.channels import Channel, shannon_limit
from mncodes.designer.drawn_codes import DrawnCodes, ErrorCount
from mncodes.designer.goals import COMPARED_ERROR_RATE, COMPARED_LENGTHS
from mncodes.ensemble import Ensemble
from mncodes.ensemble.families import MAX_WEIGHT, around
from mncodes.transitions.by_grid import grid_estimate

# These were found by trial.
_ERRORS = 30
"""The failed frames of a design that a comparison waits for. A regular code gets three times as
many."""
_WORK = 1e9
"""The edge updates for finding the noise of one comparison. The counts there get less."""
_LEAST_ITERATIONS = 10_000
"""Large codes get the work of so many iterations instead, about 100 frames. With fewer, no win
could be clear."""


class RegularCode(NamedTuple):
    name: str
    ensemble: Ensemble


def regular_codes(rate: float) -> Iterator[RegularCode]:
    """The good regular ensembles of this rate.

    Where the rate asks for a weight that is no whole number, `around` gives the shares of the two
    nearest weights that have that mean, and the name shows both, as in "Gallager (3,7-8)".
    """

    def named(weights: dict[int, float]) -> str:
        return "-".join(map(str, weights))

    for column_weight in (3, 4, 5):
        rows = around(column_weight / (1 - rate))
        name = f"Gallager ({column_weight},{named(rows)})"
        yield RegularCode(name, Ensemble.gallager(column_weight, rows))
    # Larger K or L decode less, or nothing, from no knowledge.
    for K, L in ((2, 2), (1, 2), (1, 3)):
        C = K / rate
        columns = around(C)
        if C > 2.99 and max(columns) <= MAX_WEIGHT:  # C ≥ 3, up to rounding
            name = f"MN ({K},{named(columns)},{L})"
            yield RegularCode(name, Ensemble.irregular({(K, L): 1}, columns))


def best_spinodal(rate: float, channel: type[Channel]) -> tuple[RegularCode, float]:
    """The regular code with the highest spinodal, and that noise; 0 if none has a spinodal."""
    # The solver is set coarser than for the design itself, since six codes are solved.
    # It extrapolates from grids of the sizes 16 and 32, and finds each noise to this resolution.
    resolution = 2e-4 * shannon_limit(channel, rate)

    def spinodal_of(ensemble: Ensemble) -> float:
        estimate = grid_estimate(
            ensemble, channel, "spinodal", (16, 32), resolution, max_iterations=5000
        )
        return estimate.p or 0  # `p` is the noise at the spinodal, or None if there is none

    spinodals = {regular: spinodal_of(regular.ensemble) for regular in regular_codes(rate)}
    return max(spinodals.items(), key=lambda pair: pair[1])


def best_at_length(
    rate: float, channel: type[Channel], N: int, noise: float, work: float, seed: int, threads: int
) -> tuple[RegularCode, ErrorCount] | None:
    """The regular code with the lowest frame error rate at this noise, and its count.

    Each code may spend the `work`. None if N is too short to draw any.
    """
    counts = {}
    for regular in regular_codes(rate):
        with suppress(InputError):
            drawn = DrawnCodes(regular.ensemble, channel, N, seed, purpose=regular.name)
            counts[regular] = drawn.count(noise, 3 * _ERRORS, work, threads)
    return min(counts.items(), key=lambda pair: pair[1].error_rate, default=None)


def length_that_pays(
    design: Ensemble, channel: type[Channel], seed: int, threads: int
) -> int | None:
    """The shortest of the `COMPARED_LENGTHS` from which the design wins at every one of them.

    A win at the last length alone is not enough. None if there is no such length.
    """
    longest_first = reversed(COMPARED_LENGTHS)
    wins = list(takewhile(lambda N: _wins(design, channel, N, seed, threads), longest_first))
    return wins[-1] if len(wins) > 1 else None


def _wins(design: Ensemble, channel: type[Channel], N: int, seed: int, threads: int) -> bool:
    """Whether the design's error rate lies below every regular code's, by their 95% intervals.

    All have N message bits, and the noise at which the design fails at `COMPARED_ERROR_RATE`.
    """
    try:
        drawn = DrawnCodes(design, channel, N, seed, purpose="pays", codes=2)
    except InputError:
        return False  # too heavy for this length
    work = max(_WORK, _LEAST_ITERATIONS * drawn.edges)
    noise = drawn.noise_for(COMPARED_ERROR_RATE, _ERRORS // 2, work, threads=threads)
    count = drawn.count(noise, _ERRORS, work / 2, threads)
    rival = best_at_length(design.rate, channel, N, noise, work / 4, seed, threads)
    if rival is None:
        return True
    _, rival_count = rival
    return count.is_clearly_below(rival_count)
