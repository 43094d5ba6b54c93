"""What columns of weight 1 do to a matrix.

Such a bit is *loose*: it follows its check, which can then be certain of nothing. Other bits may be
left with a single sure check, and are loose in the next round.

A few loose bits are only a *flaw*, like the open end of an accumulator. They cost a code a few
errors, but an ensemble with any share of them is never exact. So each is given a second edge.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.ensemble.anatomy import Bits

_RARE = 0.002
"""The share of columns up to which the loose ones of a round are a flaw."""

_SHORTEST_ACCUMULATOR = 16

_MOST_ROUNDS = 4
"""What comes loose later, as along the tail of a chain, is too sure by then to matter."""


class Looseness(NamedTuple):
    checks: Bits
    bits: Bits
    """The two ends of every edge, with those that mend the flaws."""
    check_round: Bits
    bit_round: Bits
    """The round in which each check turned unsure and each bit loose; 0 if it never did."""
    uncertain: Bits
    """The bits that are left without a check of their own."""


def loosen(graph: csr_array, hidden: int) -> Looseness:
    (rows, columns), entries = graph.shape, graph.tocoo()
    closing = _accumulator_ends(graph[:, hidden:])
    checks, bits = np.append(entries.row, closing[0]), np.append(entries.col, closing[1] + hidden)
    check_round, bit_round = np.zeros(rows, np.int64), np.zeros(columns, np.int64)
    rare = max(_RARE * columns, columns > 100)
    for step in range(1, _MOST_ROUNDS + 2):
        is_sure = check_round[checks] == 0
        is_last = is_sure & (np.bincount(bits[is_sure], minlength=columns)[bits] == 1)
        if is_last.sum() <= rare or step > _MOST_ROUNDS:
            checks, bits = np.append(checks, checks[is_last]), np.append(bits, bits[is_last])
            break
        check_round[checks[is_last]] = bit_round[bits[is_last]] = step
    # A bit is certain by a sure check, or by one in which it alone is loose.
    is_own = check_round[checks] == bit_round[bits]
    is_shared = (check_round > 0) & (np.bincount(checks[is_own], minlength=rows) > 1)
    uncertain = np.delete(np.arange(columns), bits[is_own & ~is_shared[checks]])
    return Looseness(checks, bits, check_round, bit_round, uncertain)


def _accumulator_ends(B: csr_array) -> tuple[NDArray, NDArray]:
    """The rows and columns of the entries that close each accumulator into a ring.

    That is a long path of rows, joined by columns of weight 2, with one of weight 1 at an end.
    """
    from scipy.sparse.csgraph import connected_components

    by_column, rows = B.tocsc(), B.shape[0]
    weights = np.diff(by_column.indptr)
    lone = np.flatnonzero(weights == 1)
    lone_row = by_column.indices[by_column.indptr[lone]]
    one, other = by_column[:, weights == 2].indices.reshape(-1, 2).T
    joined = csr_array((np.ones(one.size, bool), (one, other)), (rows, rows))
    count, path = connected_components(joined, directed=False)
    neighbours = np.bincount(np.concatenate([one, other, lone_row]), minlength=rows)

    def per_path(members: NDArray) -> NDArray:
        return np.bincount(path[members], minlength=count)

    far_ends = np.flatnonzero(neighbours == 1)
    is_accumulator = (
        (np.bincount(path, minlength=count) >= _SHORTEST_ACCUMULATOR)
        & (per_path(lone_row) == 1)
        & (per_path(np.flatnonzero(neighbours != 2)) == 1)
        & (per_path(far_ends) == 1)
    )
    far_end = np.zeros(count, np.int64)
    far_end[path[far_ends]] = far_ends
    chosen = is_accumulator[path[lone_row]]
    return far_end[path[lone_row[chosen]]], lone[chosen]
