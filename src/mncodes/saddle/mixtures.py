"""Distributions of messages as weights on a grid of magnitudes, and their arithmetic.

At Nishimori's condition a message of magnitude x is right with probability (1 + x)/2, so its
magnitude's distribution says everything. An atom that falls between two grid points is split
between them so that the mean of sqrt(1 − x²) stays. That keeps the linear stability of both
fixed points exact, and leaves an error that falls as 1/size².
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import binary_entropy
from mncodes.kernels.jit import kernel, subroutine

Weights = NDArray[np.float64]


class Table(NamedTuple):
    """Where each unordered pair of grid points goes under one rule, sorted by grid cell."""

    cell_start: NDArray[np.uint32]
    pair: NDArray[np.uint32]
    split: Weights
    """For each entry, what the cell's lower and upper ends receive."""
    erasure_entries: NDArray[np.int64]
    """Those whose two magnitudes are each 0 or 1, as are all of their results."""


class Grid:
    """Magnitudes x = sin θ at equal steps of θ, from 0 (no knowledge) to 1 (certainty)."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.magnitude = np.sin(np.linspace(0, np.pi / 2, size + 1))
        self.bhattacharyya = self.magnitude[::-1].copy()
        """sqrt(1 − x²), whose mean is the Bhattacharyya parameter."""
        self.entropy = np.log(2) * binary_entropy((1 - self.magnitude) / 2)
        first, second = np.tril_indices(size + 1)
        x, y = self.magnitude[first], self.magnitude[second]
        s, t = self.bhattacharyya[first], self.bhattacharyya[second]
        # `convolve` counts a pair of equal points twice.
        once = np.where(first == second, 0.5, 1.0)
        self.check_table = self._table([(np.sqrt(s**2 + (x * t) ** 2), once)])
        agree, disagree = 1 + x * y, 1 - x * y
        self.bit_table = self._table(
            [(s * t / np.maximum(side, 1e-300), once * side / 2) for side in (agree, disagree)]
        )

    def weights_of(self, llr: NDArray, probabilities: NDArray) -> Weights:
        cell, upper = self._locate(1 / np.cosh(np.minimum(np.abs(llr) / 2, 700)))
        weights = np.zeros(self.size + 1)
        np.add.at(weights, cell, probabilities * (1 - upper))
        np.add.at(weights, cell + 1, probabilities * upper)
        return weights

    def _locate(self, doubt: NDArray) -> tuple[NDArray, NDArray]:
        """The cell of each value, and the part that goes to its upper end."""
        cell = np.clip(np.searchsorted(-self.bhattacharyya, -doubt) - 1, 0, self.size - 1)
        upper = (self.bhattacharyya[cell] - doubt) / (
            self.bhattacharyya[cell] - self.bhattacharyya[cell + 1]
        )
        # Rounding must not let knowledge leak out of none: the paramagnet is an exact solution.
        return cell, np.where(doubt > 1 - 1e-15, 0, np.clip(upper, 0, 1))

    def _table(self, outcomes: list[tuple[NDArray, NDArray]]) -> Table:
        doubt, probability = (np.concatenate(part) for part in zip(*outcomes, strict=True))
        cell, upper = self._locate(doubt)
        order = np.argsort(cell, kind="stable")
        pair, last = order % outcomes[0][0].size, outcomes[0][0].size - 1
        return Table(
            cell_start=np.searchsorted(cell[order], np.arange(self.size + 1)).astype(np.uint32),
            pair=pair.astype(np.uint32),
            split=(probability[:, None] * np.stack([1 - upper, upper], axis=1))[order],
            erasure_entries=np.flatnonzero(np.isin(pair, (0, last - self.size, last))),
        )


@functools.cache
def grid_of_size(size: int) -> Grid:
    return Grid(size)


@kernel
def convolve(table: Table, a: Weights, b: Weights, out: Weights, pairs: Weights) -> None:
    """The distribution of the rule's result on independent draws from `a` and `b`."""
    for i in range(1, a.size - 1):
        if a[i] or b[i]:
            break
    else:
        _convolve_erasures(table, a, b, out, pairs)
        return
    first = 0
    for i in range(a.size):
        row, a_i, b_i = pairs[first:], a[i], b[i]
        for j in range(i + 1):
            row[j] = a_i * b[j] + b_i * a[j]
        first += i + 1
    out[0] = 0.0
    pair, split = table.pair, table.split
    for cell in range(a.size - 1):
        lower = upper = 0.0
        for entry in range(table.cell_start[cell], table.cell_start[cell + 1]):
            weight = pairs[pair[entry]]
            lower += weight * split[entry, 0]
            upper += weight * split[entry, 1]
        out[cell] += lower
        out[cell + 1] = upper


@subroutine
def _convolve_erasures(table: Table, a: Weights, b: Weights, out: Weights, pairs: Weights) -> None:
    """As `convolve`, where every message is either unknown or certain. Three pairs then count."""
    sure, last = a.size - 1, pairs.size - 1
    pairs[0] = 2 * a[0] * b[0]
    pairs[last - sure] = a[sure] * b[0] + b[sure] * a[0]
    pairs[last] = 2 * a[sure] * b[sure]
    out[:] = 0.0
    for entry in table.erasure_entries:
        out[0] += pairs[table.pair[entry]] * table.split[entry, 0]
        out[sure] += pairs[table.pair[entry]] * table.split[entry, 1]
