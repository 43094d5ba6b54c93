"""From the transitions of several grids or trials to one value."""

import math
from statistics import fmean, stdev
from typing import NamedTuple

GRID_ACCURACY = 3e-5
"""The error in a flip rate or an erasure rate that the grid solver's transitions are held to."""


class Estimate(NamedTuple):
    """A transition, as one method found it."""

    p: float | None
    """The noise level. None for the spinodal of a code that a blind start never decodes."""
    error: float
    """How far from the truth `p` may be."""
    capped: bool
    """Whether it rests on a solution that the cap on iterations cut short."""


def extrapolate(by_size: dict[int, float | None]) -> float | None:
    """The transition on an infinitely fine grid, from those on two grids, given by their sizes.

    This is Richardson's extrapolation for an error that falls as 1/size². If either grid found no
    transition, the finer one's answer stands.
    """
    (small, coarse), (large, fine) = sorted(by_size.items())
    if coarse is None or fine is None:
        return fine
    return max(fine + (fine - coarse) / ((large / small) ** 2 - 1), 0.0)


def bounded(p: float | None, stability: float | None) -> float | None:
    """The transition `p`, or the stability limit if that is lower.

    A solver counts a few errors as none, so it sees a continuous transition slightly too late.
    """
    if stability == 0:
        return 0.0
    return p if p is None or stability is None else min(p, stability)


def mean_and_stderr(values: list[float]) -> tuple[float | None, float | None]:
    """The mean, None without values; and its standard error, None with fewer than two."""
    mean = fmean(values) if values else None
    return mean, stdev(values) / math.sqrt(len(values)) if len(values) > 1 else None
