"""Long codes by repeated two-fold lifts, which need no dense core.

A lift doubles every bit and check, and joins the two copies of each edge straight or crossed. So
B = B₀ + B₁ becomes [[B₀, B₁], [B₁, B₀]], which has the same weights, and is invertible if B is: for
a right side (a, b), solve B·s = a + b and B·x = a + B₁·s; the answer is (x, x + s). Here the two
copies of a node are neighbours, which keeps a decoder's memory accesses close together: those
of row or column i are 2i and 2i + 1. B₀ holds the straight edges, and B₁ the crossed ones.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.blocks import BlockSystem
from mncodes.codes.algebra.gf2 import CoreLimit
from mncodes.codes.algebra.matrix import multiply

SMALLEST_BASE = 1500
"""Rows. Elimination of fewer than twice as many takes no time worth saving."""


def lift(matrix: csr_array, rng: np.random.Generator) -> csr_array:
    """A lift of the matrix, twice as high and wide, with each edge crossed or not at random."""
    is_crossed = rng.integers(0, 2, matrix.nnz, matrix.indices.dtype)
    columns = 2 * matrix.indices + is_crossed
    rows, shape = matrix.shape[0], (matrix.shape[0], 2 * matrix.shape[1])
    # The second copy of a row takes the other copy of each column: `^ 1` swaps 2i and 2i + 1.
    copies = [csr_array((matrix.data, columns ^ copy, matrix.indptr), shape) for copy in (0, 1)]
    interleaved = np.arange(2 * rows).reshape(2, -1).T.ravel()
    return scipy.sparse.vstack(copies, format="csr")[interleaved]


def _unlifted(matrix: csr_array) -> tuple[csr_array, csr_array] | None:
    """B and B₁, if the matrix is a lift of a square B of at least `SMALLEST_BASE` rows."""
    size, weights = matrix.shape[0], np.diff(matrix.indptr)
    if size != matrix.shape[1] or size % 2 or size < 2 * SMALLEST_BASE:
        return None
    # In a lift, row 2i + 1 is row 2i with each column swapped for its other copy.
    if (weights[::2] != weights[1::2]).any():
        return None
    even_rows = matrix[::2]
    if ((even_rows.indices ^ 1) != matrix[1::2].indices).any():
        return None
    half = size // 2
    base = csr_array((even_rows.data, even_rows.indices // 2, even_rows.indptr), (half, half))
    if not base.has_canonical_format:  # a row has both copies of a column
        return None
    return base, even_rows[:, 1::2]


class LiftedSystem:
    """A factorisation of any matrix. Of an invertible lift, only the smallest base is factorised.

    Raises `CoreTooLarge` if a dense core has more rows than `limit` allows.
    """

    def __init__(self, matrix: csr_array, limit: CoreLimit | None = None) -> None:
        self._crossed: list[csr_array] = []
        """B₁ of each lift that was undone, from the largest to the smallest."""
        base = matrix
        while unlifted := _unlifted(base):
            base, crossed = unlifted
            self._crossed.append(crossed)
        self._base = BlockSystem(base, limit)
        if self._crossed and self._base.free_columns.size:
            # The base is singular, so the identity is of no use: take the matrix as it is.
            self._base, self._crossed = BlockSystem(matrix, limit), []
        self.free_columns = self._base.free_columns

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8], level: int = 0) -> NDArray:
        """The batch of x with matrix·x = right and x[free_columns] = free, for batches of those.

        In the recursion, the matrix is the one with `level` lifts undone. The letters are those of
        the identity at the head of this file.
        """
        if level == len(self._crossed):
            return self._base.solve(right, free)
        a, b = right[:, ::2], right[:, 1::2]
        s = self.solve(a ^ b, free, level + 1)
        x = self.solve(a ^ multiply(self._crossed[level], s), free, level + 1)
        return np.stack([x, x ^ s], axis=2).reshape(right.shape)
