"""Densities as weights on a grid of magnitudes, and their arithmetic.

At Nishimori's condition a message of magnitude x is right with probability (1 + x)/2, so its
magnitude's distribution says everything. An atom that falls between two grid points is split
between them so that the mean of sqrt(1 − x²) stays. That keeps the linear stability of both
fixed points exact, and leaves an error that falls as 1/size².

The two rules take magnitudes x and y, with s = sqrt(1 − x²) and t = sqrt(1 − y²), to

    check   x·y                   always                          sqrt(1 − ·²) = sqrt(s² + x²t²)
    bit     |x ± y|/(1 ± x·y)     with probability (1 ± x·y)/2    sqrt(1 − ·²) = s·t/(1 ± x·y)

where ± says whether the signs agree. A table holds these outcomes for every pair of grid points.
The pairs (i, j) with j ≤ i are numbered row by row, from (0, 0). *Cell* c lies between the points
c and c + 1.
"""

import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import binary_entropy
from mncodes.kernels.jit import kernel, subroutine

Weights = NDArray[np.float64]


class Table(NamedTuple):
    """One rule on the grid: an entry for each outcome of each pair of points, sorted by cell."""

    cell_start: NDArray[np.uint32]
    """Cell c has the entries from cell_start[c] up to cell_start[c + 1]."""
    pair: NDArray[np.uint32]
    """For each entry, the number of its pair."""
    split: Weights
    """For each entry, the shares of the pair's weight that go to the cell's lower and upper end."""
    erasure_entries: NDArray[np.int64]
    """Those whose two magnitudes are each 0 or 1, as are all of their results."""


class _Outcome(NamedTuple):
    """One possible result of a rule, for every pair of grid points."""

    bhattacharyya: NDArray
    probability: NDArray


class Grid:
    """Magnitudes x = sin θ at equal steps of θ, from 0 (no knowledge) to 1 (certainty)."""

    def __init__(self, size: int) -> None:
        self.size = size
        self.magnitude = np.sin(np.linspace(0, np.pi / 2, size + 1))
        self.bhattacharyya = self.magnitude[::-1].copy()
        """sqrt(1 − x²), whose mean is the Bhattacharyya parameter."""
        self.entropy = np.log(2) * binary_entropy((1 - self.magnitude) / 2)
        """In nats, of a bit that is known to each magnitude."""
        first, second = np.tril_indices(size + 1)
        x, y = self.magnitude[first], self.magnitude[second]
        s, t = self.bhattacharyya[first], self.bhattacharyya[second]
        # `convolve` counts a pair of equal points twice.
        once = np.where(first == second, 0.5, 1.0)
        self.check_table = self._table([_Outcome(np.sqrt(s**2 + (x * t) ** 2), once)])
        agree, disagree = 1 + x * y, 1 - x * y
        # Two certain messages never disagree; the floor turns their 0/0 into 0.
        self.bit_table = self._table(
            [
                _Outcome(s * t / np.maximum(side, 1e-300), once * side / 2)
                for side in (agree, disagree)
            ]
        )

    def weights_of(self, llr: NDArray, probabilities: NDArray) -> Weights:
        """The density, on this grid, of messages that have these LLRs with these probabilities."""
        # For x = tanh(LLR/2), sqrt(1 − x²) = 1/cosh(LLR/2). cosh overflows a little beyond 700.
        cell, upper = self._locate(1 / np.cosh(np.minimum(np.abs(llr) / 2, 700)))
        weights = np.zeros(self.size + 1)
        np.add.at(weights, cell, probabilities * (1 - upper))
        np.add.at(weights, cell + 1, probabilities * upper)
        return weights

    def _locate(self, bhattacharyya: NDArray) -> tuple[NDArray, NDArray]:
        """The cell of each value of sqrt(1 − x²), and the share that goes to its upper end."""
        points = self.bhattacharyya
        # The points fall, and `searchsorted` needs them to rise.
        cell = np.clip(np.searchsorted(-points, -bhattacharyya) - 1, 0, self.size - 1)
        upper = (points[cell] - bhattacharyya) / (points[cell] - points[cell + 1])
        # Rounding must not let knowledge leak out of none: the paramagnet is an exact solution.
        is_blank = bhattacharyya > 1 - 1e-15
        return cell, np.where(is_blank, 0, np.clip(upper, 0, 1))

    def _table(self, outcomes: list[_Outcome]) -> Table:
        """The table of the rule that has these outcomes."""
        cell, upper = self._locate(np.concatenate([each.bhattacharyya for each in outcomes]))
        probability = np.concatenate([each.probability for each in outcomes])
        order = np.argsort(cell, kind="stable")
        pair_count = outcomes[0].probability.size
        pair = order % pair_count
        both_blank, one_certain, both_certain = 0, pair_count - 1 - self.size, pair_count - 1
        return Table(
            cell_start=np.searchsorted(cell[order], np.arange(self.size + 1)).astype(np.uint32),
            pair=pair.astype(np.uint32),
            split=(probability[:, None] * np.stack([1 - upper, upper], axis=1))[order],
            erasure_entries=np.flatnonzero(np.isin(pair, (both_blank, one_certain, both_certain))),
        )


@functools.cache
def grid_of_size(size: int) -> Grid:
    return Grid(size)


@kernel
def convolve(table: Table, a: Weights, b: Weights, out: Weights, pairs: Weights) -> None:
    """Write to `out` the density of the table's rule on independent draws from `a` and `b`.

    `pairs` is scratch space, with an entry for each pair of grid points.
    """
    # With no weight between blank and certain, as on the erasure channel, there is a short way.
    for i in range(1, a.size - 1):
        if a[i] or b[i]:
            break
    else:
        _convolve_erasures(table, a, b, out, pairs)
        return
    # The probability of each pair, in either order.
    first = 0
    for i in range(a.size):
        row, a_i, b_i = pairs[first:], a[i], b[i]
        for j in range(i + 1):
            row[j] = a_i * b[j] + b_i * a[j]
        first += i + 1
    # Each cell gathers the outcomes that fall in it, and hands them to its two ends.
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
    """Write to `out` the convolution of `a` and `b`, whose messages are all blank or certain.

    Only three of the `pairs` then have any weight.
    """
    certain = a.size - 1
    both_blank, one_certain, both_certain = 0, pairs.size - 1 - certain, pairs.size - 1
    pairs[both_blank] = 2 * a[0] * b[0]
    pairs[one_certain] = a[certain] * b[0] + b[certain] * a[0]
    pairs[both_certain] = 2 * a[certain] * b[certain]
    out[:] = 0.0
    for entry in table.erasure_entries:
        out[0] += pairs[table.pair[entry]] * table.split[entry, 0]
        out[certain] += pairs[table.pair[entry]] * table.split[entry, 1]
