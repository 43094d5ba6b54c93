"""Reading both transitions off the curve of fixed points."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray


def transition_by_areas(curve: pd.DataFrame) -> float:
    """The least noise from which a stable solution has entropy, by its areas alone."""
    found = []
    for _, piece in curve.groupby("piece"):
        entropy, p = piece.area_entropy.to_numpy(), piece.p.to_numpy()
        crosses = (entropy[:-1] <= 0) & (entropy[1:] > 0) & piece.stable.to_numpy(bool)[1:]
        found += [
            np.interp(0, entropy[at : at + 2], p[at : at + 2]) for at in np.flatnonzero(crosses)
        ]
    return float(min(found, default=np.nan))


def fold_of(curve: pd.DataFrame) -> float:
    """The least noise of all, below which only the ferromagnet is left. NaN if there is none."""
    return curve.p.min() if curve.channel_entropy.min() > 1e-3 else np.nan


def lobes_of(curve: pd.DataFrame, line: float) -> list[NDArray]:
    """The outlines that a vertical line at this channel entropy cuts off, to its right and left.

    None, unless one piece crosses the line towards less noise and comes back.
    """
    for _, piece in curve.groupby("piece"):
        points = piece[["channel_entropy", "uncertainty"]].to_numpy()
        left = np.flatnonzero(points[:, 0] < line)
        begins_at_an_edge = points[0, 0] > 0.9 or points[0, 1] < 0.002
        if begins_at_an_edge and left.size and left[0] > 0 and left[-1] + 1 < len(points):
            enters, leaves = (
                (line, np.interp(line, *points[pair].T))
                for pair in ([left[0], left[0] - 1], [left[-1], left[-1] + 1])
            )
            return [
                np.vstack([(line, 0), (points[0, 0], 0), points[: left[0]], enters]),
                np.vstack([enters, points[left[0] : left[-1] + 1], leaves]),
            ]
    return []


def stretches_of(curve: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Each stable or unstable one, from the last point of the one before."""
    for _, piece in curve.groupby("piece"):
        starts = np.flatnonzero(piece.stable != piece.stable.shift())
        for first, end in pairwise([*starts, len(piece)]):
            yield piece.iloc[max(first - 1, 0) : end]


def equilibrium(curve: pd.DataFrame, places: NDArray) -> NDArray:
    """The uncertainty of the stable solution of greatest entropy, at these channel entropies."""
    best, found = np.full(places.size, -np.inf), np.zeros(places.size)
    for rows in (rows for rows in stretches_of(curve) if rows.stable.iloc[-1]):
        entropy = np.interp(places, rows.channel_entropy, rows.entropy, -np.inf, -np.inf)
        found = np.where(
            entropy > best, np.interp(places, rows.channel_entropy, rows.uncertainty), found
        )
        best = np.maximum(best, entropy)
    return found


def area_of(outline: NDArray) -> float:
    x, y = outline.T
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2
