"""From each trial's transition to one value."""

import math
from statistics import fmean, stdev


def extrapolate(by_size: dict[int, float | None]) -> float | None:
    """The limit of an infinitely fine grid, from two whose errors fall as 1/size²."""
    (small, coarse), (large, fine) = sorted(by_size.items())
    if coarse is None or fine is None:
        return fine
    return max(fine + (fine - coarse) / ((large / small) ** 2 - 1), 0.0)


def mean_and_stderr(values: list[float]) -> tuple[float | None, float | None]:
    mean = fmean(values) if values else None
    return mean, stdev(values) / math.sqrt(len(values)) if len(values) > 1 else None
