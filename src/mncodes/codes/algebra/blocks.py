"""Matrices that fall apart into square blocks on the diagonal, as B does in a coupled code.

One dense core for each block costs far less than one for all.
"""

import math
from itertools import pairwise

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.algebra.gf2 import SparseSystem

_LEAST_BLOCK = 1000
"""Smaller blocks are joined to their neighbours."""


def diagonal_blocks(rows: NDArray, columns: NDArray, size: int) -> list[slice]:
    """Ranges such that every entry's row and column lie in the same one."""
    opened = np.bincount(np.minimum(rows, columns), minlength=size)
    closed = np.bincount(np.maximum(rows, columns), minlength=size)
    ends = np.flatnonzero(np.cumsum(opened - closed) == 0) + 1
    cuts = [0]
    while cuts[-1] < size:
        cuts.append(int(ends[np.searchsorted(ends, min(cuts[-1] + _LEAST_BLOCK, size))]))
    return [slice(*pair) for pair in pairwise(cuts)]


class BlockSystem:
    """`SparseSystem`, a block at a time. A matrix that is not square is one block."""

    def __init__(self, matrix: scipy.sparse.csr_array, largest_core: float = math.inf) -> None:
        size, columns = matrix.shape
        self._blocks = [slice(0, None)]
        if size == columns:
            entries = matrix.tocoo()
            self._blocks = diagonal_blocks(entries.row, entries.col, size)
        self._systems = [SparseSystem(matrix[block, block], largest_core) for block in self._blocks]
        free = [s.free_columns + b.start for s, b in zip(self._systems, self._blocks, strict=True)]
        self.free_columns: NDArray[np.int64] = np.concatenate(free)
        self._free_cuts = np.cumsum([part.size for part in free])[:-1]

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8]) -> NDArray[np.uint8]:
        if len(self._systems) == 1:
            return self._systems[0].solve(right, free)
        parts = zip(self._systems, self._blocks, np.hsplit(free, self._free_cuts), strict=True)
        return np.hstack([system.solve(right[:, block], own) for system, block, own in parts])
