"""Matrices that fall apart into square blocks on the diagonal, as B does in a coupled code.

One dense core for each block costs far less than one for all.
"""

from itertools import pairwise

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.algebra.gf2 import CoreLimit, SparseSystem

_LEAST_BLOCK = 1000
"""Rows. Smaller blocks are joined to their neighbours, as each has a fixed cost in Python."""


def diagonal_blocks(rows: NDArray, columns: NDArray, size: int) -> list[slice]:
    """Ranges that cover 0 to `size`, such that every entry's row and column lie in the same one.

    The matrix is square, and its i-th entry stands at (rows[i], columns[i]).
    """
    # An entry spans the indices between its row and its column. A block can end where none is open.
    opened = np.bincount(np.minimum(rows, columns), minlength=size)
    closed = np.bincount(np.maximum(rows, columns), minlength=size)
    possible_ends = np.flatnonzero(np.cumsum(opened - closed) == 0) + 1
    cuts = [0]
    while cuts[-1] < size:
        earliest = min(cuts[-1] + _LEAST_BLOCK, size)
        cuts.append(int(possible_ends[np.searchsorted(possible_ends, earliest)]))
    return [slice(start, stop) for start, stop in pairwise(cuts)]


class BlockSystem:
    """A factorisation of a matrix, a diagonal block at a time. If not square, it is one block.

    Raises `CoreTooLarge` if a block's dense core has more rows than `limit` allows.
    """

    def __init__(self, matrix: scipy.sparse.csr_array, limit: CoreLimit | None = None) -> None:
        rows, columns = matrix.shape
        if rows == columns:
            entries = matrix.tocoo()
            self._blocks = diagonal_blocks(entries.row, entries.col, rows)
        else:
            self._blocks = [slice(0, None)]
        self._systems = [SparseSystem(matrix[block, block], limit) for block in self._blocks]
        free_by_block = [
            block.start + system.free_columns
            for system, block in zip(self._systems, self._blocks, strict=True)
        ]
        self.free_columns: NDArray[np.int64] = np.concatenate(free_by_block)
        # Where `free_columns` passes from one block to the next.
        self._free_cuts = np.cumsum([free.size for free in free_by_block])[:-1]

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """The batch of x with matrix·x = right and x[free_columns] = free, for batches of those."""
        if len(self._systems) == 1:
            return self._systems[0].solve(right, free)
        parts = zip(self._systems, self._blocks, np.hsplit(free, self._free_cuts), strict=True)
        return np.hstack(
            [system.solve(right[:, block], own_free) for system, block, own_free in parts]
        )
