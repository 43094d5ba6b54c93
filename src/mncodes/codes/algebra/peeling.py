"""The order in which the rows of a sparse system give its unknowns, one by one.

Each step takes a row with the fewest unknowns left. The row gives the last of them, and the others,
if any, are deferred. Either way they are then *settled*: no row counts them as unknowns any more.
A row that loses all its unknowns to other rows is left over.
"""

from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel

_EMPTY = -1


class _Stacks(NamedTuple):
    """A stack of rows for each number of unknowns, as linked lists of entries.

    A row that loses an unknown gets a new entry. Its old one is skipped when it comes to the top.
    """

    top: NDArray[np.int64]
    """top[n] is the top entry of the stack of rows with n unknowns, or `_EMPTY`."""
    row: NDArray[np.int32]
    """The row of each entry."""
    beneath: NDArray[np.int32]
    """The entry beneath each entry, or `_EMPTY`."""


def structure(matrix: scipy.sparse.sparray) -> tuple[NDArray, NDArray]:
    """(start, members) in the types that kernels take.

    Row r of a CSR matrix, or column r of a CSC one, has ones at members[start[r] : start[r + 1]].
    """
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.uint32)


def peel(matrix: scipy.sparse.csr_array) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """The rows in the order of their use, and the unknown (a column) that each one gives.

    Rows that are not listed are left over, and columns that are not listed are deferred.
    """
    row_count, column_count = matrix.shape
    unknowns = np.diff(matrix.indptr).astype(np.int64)
    top = np.full(unknowns.max(initial=0) + 1, _EMPTY, np.int64)
    # A row is stacked at the start, and again for each unknown that it loses.
    stacks = _Stacks(top, *np.empty((2, row_count + matrix.nnz), np.int32))
    settled = np.zeros(column_count, np.bool_)
    rows, solved = np.empty((2, row_count), np.int64)
    by_row, by_column = structure(matrix), structure(matrix.tocsc())
    steps = _peel(*by_row, *by_column, unknowns, stacks, settled, rows, solved)
    return rows[:steps], solved[:steps]


@kernel
def _peel(
    row_start: NDArray,
    row_members: NDArray,
    column_start: NDArray,
    column_members: NDArray,
    unknowns: NDArray,
    stacks: _Stacks,
    settled: NDArray,
    rows: NDArray,
    solved: NDArray,
) -> int:
    """Return the number of steps, and write each step's row and unknown into `rows` and `solved`.

    The first four arguments are the matrix's `structure`, by row and by column. The next three
    change in place: `unknowns` starts as each row's weight, `stacks` empty, and `settled` as False
    for each column.
    """
    top, row_of, beneath = stacks.top, stacks.row, stacks.beneath
    for row in range(unknowns.size):
        row_of[row], beneath[row] = row, top[unknowns[row]]
        top[unknowns[row]] = row
    new_entry, steps, fewest = unknowns.size, 0, 1
    while fewest < top.size:
        # Take a row off the lowest stack that has one.
        if top[fewest] < 0:
            fewest += 1
            continue
        row = row_of[top[fewest]]
        top[fewest] = beneath[top[fewest]]
        if unknowns[row] != fewest:  # an outdated entry
            continue

        for member in range(row_start[row], row_start[row + 1]):
            column = row_members[member]
            if settled[column]:
                continue
            settled[column] = True
            rows[steps], solved[steps] = row, column  # the row's last unknown stays here
            # Every row of this column has one unknown fewer, and goes on the next lower stack.
            for place in range(column_start[column], column_start[column + 1]):
                other = column_members[place]
                unknowns[other] -= 1
                row_of[new_entry], beneath[new_entry] = other, top[unknowns[other]]
                top[unknowns[other]] = new_entry
                new_entry += 1
        steps, fewest = steps + 1, 1
    return steps
