"""Reading both transitions off the curve of fixed points.

A `curve` is a table with a row for each fixed point, in order from the ferromagnet onwards:

    piece             numbers the unbroken parts of the curve
    p                 the noise level at which this is a fixed point
    channel_entropy   what the channel leaves open about a sent bit, from 0 to 1: the abscissa
    uncertainty       what the checks leave open about it (the GEXIT value): the ordinate
    stable            whether the curve runs towards more noise here
    entropy           of the solution, in bits a message bit, from its free energy
    area_entropy      the same, from the area under the curve

The curve is shaped like an S. The spinodal is at its *fold*, where it turns back towards more
noise. The thermodynamic transition is where a stable solution's entropy passes 0. A vertical line
there cuts off two *lobes* of equal area, as in Maxwell's construction for a fluid.
"""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import pandas as pd
from numpy.typing import NDArray

_NO_NOISE = 1e-3
"""A curve that gets below this channel entropy has run out of the plot, and has not folded."""

_LEFT_END, _RIGHT_END = 0.02, 0.95
"""A piece that ends outside these channel entropies looks as if it ran out of the plot."""

_RIGHT_EDGE, _LOWER_EDGE = 0.9, 0.002
"""A piece that begins beyond this channel entropy, or below this uncertainty, comes from the
plot's edge. Only then can its first lobe be closed."""

_ON_A_PIECE = 0.02
"""The longest step between two points of a piece. A point this near to one of them lies on it."""


def transition_by_areas(curve: pd.DataFrame) -> float:
    """The least noise at which a stable solution's `area_entropy` passes 0. NaN if none does."""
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
    return curve.p.min() if curve.channel_entropy.min() > _NO_NOISE else np.nan


def lobes_of(curve: pd.DataFrame, line: float) -> list[NDArray]:
    """The two lobes that a vertical line at this channel entropy cuts off, right and then left.

    Each is a polygon, with a row (channel entropy, uncertainty) for each corner. The list is empty
    unless one piece crosses the line towards less noise and comes back.
    """
    for _, piece in curve.groupby("piece"):
        points = piece[["channel_entropy", "uncertainty"]].to_numpy()
        first_entropy, first_uncertainty = points[0]
        begins_at_an_edge = first_entropy > _RIGHT_EDGE or first_uncertainty < _LOWER_EDGE
        left = np.flatnonzero(points[:, 0] < line)
        if not (begins_at_an_edge and left.size):
            continue
        first_left, last_left = left[0], left[-1]
        if first_left > 0 and last_left + 1 < len(points):
            enters = _crossing(line, points[first_left], points[first_left - 1])
            leaves = _crossing(line, points[last_left], points[last_left + 1])
            # The right lobe is closed along the ferromagnet, whose uncertainty is 0.
            return [
                np.vstack([(line, 0), (first_entropy, 0), points[:first_left], enters]),
                np.vstack([enters, points[first_left : last_left + 1], leaves]),
            ]
    return []


def _crossing(line: float, left: NDArray, right: NDArray) -> tuple[float, float]:
    """The point (x, y) at which the segment between two points meets the vertical x = `line`."""
    return line, float(np.interp(line, [left[0], right[0]], [left[1], right[1]]))


def loose_ends(curve: pd.DataFrame) -> NDArray:
    """A row (channel entropy, uncertainty) for each place where the curve breaks off.

    A piece may end at no noise or at the greatest, at the ferromagnet, or on another piece: a
    stretch that was reached in two ways is listed twice.
    """
    points = curve[["channel_entropy", "uncertainty"]].to_numpy()
    loose = []
    for number in curve.piece.unique():
        is_own = curve.piece.to_numpy() == number
        for end in points[is_own][[0, -1]]:
            entropy, uncertainty = end
            is_inside = _LEFT_END < entropy < _RIGHT_END and uncertainty > _LOWER_EDGE
            is_joined = (np.linalg.norm(points[~is_own] - end, axis=1) < _ON_A_PIECE).any()
            if is_inside and not is_joined:
                loose.append(end)
    return np.reshape(loose, (-1, 2))


def stretches_of(curve: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """The rows of each part of the curve that is stable throughout, or unstable throughout.

    Within a piece, each begins with the last row of the one before, so that drawn lines join.
    """
    for _, piece in curve.groupby("piece"):
        starts = np.flatnonzero(piece.stable != piece.stable.shift())
        for first, end in pairwise([*starts, len(piece)]):
            yield piece.iloc[max(first - 1, 0) : end]


def equilibrium(curve: pd.DataFrame, places: NDArray) -> NDArray:
    """The uncertainty of the stable solution of most entropy, at the channel entropies `places`.

    It is 0, the ferromagnet's, where the curve has no stable solution.
    """
    best, found = np.full(places.size, -np.inf), np.zeros(places.size)
    for rows in stretches_of(curve):
        if not rows.stable.iloc[-1]:
            continue
        entropy = np.interp(places, rows.channel_entropy, rows.entropy, left=-np.inf, right=-np.inf)
        found = np.where(
            entropy > best, np.interp(places, rows.channel_entropy, rows.uncertainty), found
        )
        best = np.maximum(best, entropy)
    return found


def area_of(outline: NDArray) -> float:
    """The area of a polygon with a row (x, y) for each corner, by the shoelace formula."""
    x, y = outline.T
    return abs(float(x @ np.roll(y, 1) - y @ np.roll(x, 1))) / 2
