"""Long codes by repeated two-fold lifts, which need no dense core.

A lift doubles every bit and check, and joins the two copies of each edge straight or crossed. So
B = B₀ + B₁ becomes [[B₀, B₁], [B₁, B₀]], which has the same weights, and is invertible if B is: for
a right side (a, b), solve B·s = a + b and B·x = a + B₁·s; the answer is (x, x + s). Here the two
copies of a node are neighbours, which keeps a decoder's memory accesses close together.
"""

import math

import numpy as np
import scipy.sparse
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.blocks import BlockSystem
from mncodes.codes.algebra.matrix import multiply

SMALLEST_BASE = 1500
"""Rows. Elimination of fewer than twice as many takes no time worth saving."""


def lift(matrix: csr_array, rng: np.random.Generator) -> csr_array:
    straight_or_crossed = 2 * matrix.indices + rng.integers(0, 2, matrix.nnz, matrix.indices.dtype)
    shape = (matrix.shape[0], 2 * matrix.shape[1])
    first, second = (
        csr_array((matrix.data, straight_or_crossed ^ copy, matrix.indptr), shape)
        for copy in (0, 1)
    )
    interleaved = np.arange(2 * shape[0]).reshape(2, -1).T.ravel()
    return scipy.sparse.vstack([first, second], format="csr")[interleaved]


def _unlifted(matrix: csr_array) -> tuple[csr_array, csr_array] | None:
    """B and B₁, if the matrix is a lift of B."""
    size, weights = matrix.shape[0], np.diff(matrix.indptr)
    if size != matrix.shape[1] or size % 2 or size < 2 * SMALLEST_BASE:
        return None
    if (weights[::2] != weights[1::2]).any():
        return None
    first = matrix[::2]
    if (first.indices ^ 1 != matrix[1::2].indices).any():
        return None
    base = csr_array((first.data, first.indices // 2, first.indptr), (size // 2, size // 2))
    return (base, first[:, 1::2]) if base.has_canonical_format else None


class LiftedSystem:
    """`BlockSystem`, after undoing any lifts that an invertible matrix shows."""

    def __init__(self, matrix: csr_array, largest_core: float = math.inf) -> None:
        base, self._crossed = matrix, []
        while halves := _unlifted(base):
            base = halves[0]
            self._crossed.append(halves[1])
        self._base = BlockSystem(base, largest_core)
        if self._crossed and self._base.free_columns.size:
            self._base, self._crossed = BlockSystem(matrix, largest_core), []
        self.free_columns = self._base.free_columns

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8], level: int = 0) -> NDArray:
        if level == len(self._crossed):
            return self._base.solve(right, free)
        a, b = right[:, ::2], right[:, 1::2]
        s = self.solve(a ^ b, free, level + 1)
        x = self.solve(a ^ multiply(self._crossed[level], s), free, level + 1)
        return np.stack([x, x ^ s], axis=2).reshape(right.shape)
