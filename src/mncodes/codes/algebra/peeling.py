"""The order in which the rows of a sparse system give its unknowns, one by one."""

from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel


class _Stacks(NamedTuple):
    """A stack of rows for each number of unknowns. Stale entries are skipped as they surface."""

    top: NDArray[np.int64]
    row: NDArray[np.int32]
    beneath: NDArray[np.int32]


def structure(matrix: scipy.sparse.sparray) -> tuple[NDArray, NDArray]:
    """Where each row (or column) starts, and its members, in the types that kernels take."""
    return matrix.indptr.astype(np.int64), matrix.indices.astype(np.uint32)


def peel(matrix: scipy.sparse.csr_array) -> tuple[NDArray[np.int64], NDArray[np.int64]]:
    """Rows in the order of their use, and the unknown that each one gives.

    Always takes a row with the fewest unknowns left, and defers all of them but one.
    """
    count, columns = matrix.shape
    unknowns = np.diff(matrix.indptr).astype(np.int64)
    top = np.full(unknowns.max(initial=0) + 1, -1, np.int64)
    stacks = _Stacks(top, *np.empty((2, count + matrix.nnz), np.int32))
    rows, solved = np.empty((2, count), np.int64)
    graph = (*structure(matrix), *structure(matrix.tocsc()))
    steps = _peel(*graph, unknowns, stacks, np.zeros(columns, np.bool_), rows, solved)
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
    top, stacked, beneath = stacks.top, stacks.row, stacks.beneath
    for row in range(unknowns.size):
        stacked[row], beneath[row] = row, top[unknowns[row]]
        top[unknowns[row]] = row
    entries, steps, fewest = unknowns.size, 0, 1
    while fewest < top.size:
        if top[fewest] < 0:
            fewest += 1
            continue
        row = stacked[top[fewest]]
        top[fewest] = beneath[top[fewest]]
        if unknowns[row] != fewest:
            continue
        for entry in range(row_start[row], row_start[row + 1]):
            column = row_members[entry]
            if settled[column]:
                continue
            settled[column] = True
            rows[steps], solved[steps] = row, column
            for place in range(column_start[column], column_start[column + 1]):
                other = column_members[place]
                unknowns[other] -= 1
                stacked[entries], beneath[entries] = other, top[unknowns[other]]
                top[unknowns[other]] = entries
                entries += 1
        steps, fewest = steps + 1, 1
    return steps
