"""What columns of weight 1 do to a matrix.

A bit with a single check is called *loose*: it tells that check only what the channel said. The
check is then *unsure*: however well decoding goes, it can make none of its other bits certain.
Those may be left with a single sure check, and so are loose in the next round.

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

_SHORT_CODE = 100
"""Columns. In a longer code a single loose bit is always a flaw."""

_SHORTEST_ACCUMULATOR = 16
"""Rows. A shorter path may be there by chance, and is left open."""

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
    """The bits with neither a sure check, nor one in which they alone came loose."""


def loosen(graph: csr_array, hidden: int) -> Looseness:
    """Which bits of `graph` come loose and which checks unsure, round by round, flaws mended.

    The first `hidden` columns are punctured. `graph` is not changed.
    """
    (rows, columns), entries = graph.shape, graph.tocoo()
    closing_rows, closing_columns = _accumulator_ends(graph[:, hidden:])
    checks = np.append(entries.row, closing_rows)
    bits = np.append(entries.col, closing_columns + hidden)
    check_round, bit_round = np.zeros(rows, np.int64), np.zeros(columns, np.int64)
    most_flaws = _RARE * columns
    if columns > _SHORT_CODE:
        most_flaws = max(most_flaws, 1)
    for step in range(1, _MOST_ROUNDS + 2):
        # For each edge: whether its check is sure, and whether it is its bit's last such edge.
        is_sure = check_round[checks] == 0
        is_last = is_sure & (np.bincount(bits[is_sure], minlength=columns)[bits] == 1)
        if is_last.sum() <= most_flaws or step > _MOST_ROUNDS:
            # Mend these by doubling their edge.
            checks, bits = np.append(checks, checks[is_last]), np.append(bits, bits[is_last])
            break
        check_round[checks[is_last]] = bit_round[bits[is_last]] = step
    # A bit is certain by a sure check, or by one in which it alone is loose. Either way,
    # bit and check have the same round.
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
    # A lone column has weight 1, and `lone_row` is the row of its one.
    lone = np.flatnonzero(weights == 1)
    lone_row = by_column.indices[by_column.indptr[lone]]
    one, other = by_column[:, weights == 2].indices.reshape(-1, 2).T
    joined = csr_array((np.ones(one.size, bool), (one, other)), (rows, rows))
    count, path = connected_components(joined, directed=False)
    # For each row, its columns of weight 1 or 2. All rows of an accumulator have two, but the
    # one at the far end from the lone column.
    neighbours = np.bincount(np.concatenate([one, other, lone_row]), minlength=rows)

    def per_path(members: NDArray) -> NDArray:
        """How many of the rows `members` lie on each path."""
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
