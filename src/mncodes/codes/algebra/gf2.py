"""Sparse linear systems over GF(2), without forming an inverse.

Most unknowns follow one by one from rows that have a single unknown left. When no such row
remains, some unknowns are deferred. Only the rows that are left over, as equations in the deferred
unknowns, need dense elimination. (Richardson and Urbanke's approximate triangulation.)
"""

import math

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.basics.seeding import stream
from mncodes.codes.algebra import dense
from mncodes.codes.algebra.dense import Words
from mncodes.codes.algebra.packed import LANES, in_lanes, narrow, pack, times, unpack
from mncodes.codes.algebra.peeling import peel, structure
from mncodes.kernels.jit import kernel
from mncodes.kernels.lanes import WIDTH, load, store, xor

_MAX_CORE_BYTES = 2**29
LARGEST_CORE = 2**16
"""The rows of a square core of that size."""
SLOW_CORE = 10_000
"""Rows. A larger core takes seconds to eliminate."""
_WORDS_A_PASS = WIDTH // 2
_NARROWEST_CORE = 1024


class CoreTooLarge(InputError):
    pass


def core_rows(matrix: scipy.sparse.csr_array) -> int:
    """The rows that peeling leaves for dense elimination."""
    return matrix.shape[0] - peel(matrix)[0].size


def system_memory(rows: int, columns: int, ones: int) -> int:
    """The bytes that a factorisation takes, besides its dense core."""
    return 25 * ones + 50 * (rows + columns)


class SparseSystem:
    """A factorisation of one matrix, of any shape and rank.

    Of the deferred unknowns, it solves for the first that are independent. The others are free.
    """

    def __init__(self, matrix: scipy.sparse.csr_array, largest_core: float = math.inf) -> None:
        rows, self._columns = matrix.shape
        require_memory(
            system_memory(rows, self._columns, matrix.nnz),
            f"the encoder of a {rows:,} × {self._columns:,} matrix",
        )
        self._rows, self._solved = peel(matrix)
        self._left_over = _complement(self._rows, rows)
        if self._left_over.size > largest_core:
            raise CoreTooLarge(f"this matrix leaves a dense core of {self._left_over.size:,} rows")
        self._by_row = structure(matrix)
        deferred = _complement(self._solved, self._columns)
        self._in_core, self._core = self._narrow_core(matrix, deferred)
        self.rank: int = self._rows.size + self._core.pivots.size
        self.free_columns: NDArray[np.int64] = _complement(
            np.append(self._solved, self._in_core[self._core.pivots]), self._columns
        )
        """Unknowns that may take any value."""

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """For each row of the batch, the x with matrix·x = right and x[free_columns] = free."""
        solutions = np.empty((len(right), self._columns), np.uint8)
        for part in in_lanes(len(right)):
            words = self._solve_words(pack(right[part]), pack(free[part]), len(right[part]))
            unpack(words, solutions[part])
        return solutions

    def null_vectors(self, rng: np.random.Generator) -> Words:
        """Up to 64 independent solutions of matrix·x = 0; the j-th is bit j of every word."""
        lanes = min(self.free_columns.size, LANES)
        free = rng.integers(0, 2**64, self.free_columns.size, np.uint64)
        free[:lanes] = np.uint64(1) << np.arange(lanes, dtype=np.uint64)
        return self._solve_words(np.zeros(self._by_row[0].size - 1, np.uint64), free, lanes)

    def _solve_words(self, right: Words, free: Words, lanes: int) -> Words:
        values = np.zeros((self._columns, 1), np.uint64)
        values[self.free_columns, 0] = free
        if self._core.pivots.size:
            found = np.zeros(self._in_core.size, np.uint64)
            dense.solve(self._core, self._substitute(values, right).ravel(), found, lanes)
            values[self._in_core, 0] ^= found
        self._substitute(values, right)
        return values.ravel()

    def _narrow_core(
        self, matrix: scipy.sparse.csr_array, deferred: NDArray[np.int64]
    ) -> tuple[NDArray[np.int64], dense.Echelon]:
        """Some of the deferred unknowns, with the rank of all, and their eliminated core."""
        rows = self._left_over.size
        columns, later = np.split(deferred, [max(rows + LANES, _NARROWEST_CORE) if rows else 0])
        while True:
            core = dense.eliminate(self._build_core(columns))
            missing, independent = rows - core.pivots.size, columns[core.pivots]
            if missing > LANES:
                more, later = np.split(later, [max(rows // 2, _NARROWEST_CORE)])
            elif missing and later.size:
                known = np.append(self._solved, independent)
                more, later = _raising_the_rank(matrix, known, later), later[:0]
            else:
                more = later[:0]
            if not more.size:
                return columns, core
            columns = np.append(independent, more)
            del core

    def _build_core(self, columns: NDArray[np.int64]) -> Words:
        """How the left-over rows depend on these deferred unknowns, 512 of them a pass."""
        shape = (self._left_over.size, -(-columns.size // 64))
        if 8 * shape[0] * shape[1] > _MAX_CORE_BYTES:
            raise CoreTooLarge(
                f"encoding this matrix needs a dense core of {shape[0]:,} × {columns.size:,} bits, "
                f"over the limit of {_MAX_CORE_BYTES >> 20} MiB. Take a shorter code, or one with "
                "an accumulator; without a bias, simulate needs no encoder"
            )
        # Elimination keeps a record as large as the core.
        require_memory(16 * shape[0] * shape[1] + 64 * self._columns, "the encoder's dense core")
        core = dense.zeros(*shape)
        right = np.zeros(self._by_row[0].size - 1, np.uint64)
        for word in range(0, shape[1] if shape[0] else 0, _WORDS_A_PASS):
            part = core[:, word : word + _WORDS_A_PASS]
            own = columns[64 * word : 64 * (word + _WORDS_A_PASS)]
            place = np.arange(own.size, dtype=np.uint64)
            values = np.zeros((self._columns, part.shape[1]), np.uint64)
            values[own, place // 64] = np.uint64(1) << place % 64
            part[:] = self._substitute(values, right)
        return core

    def _substitute(self, values: Words, right: Words) -> Words:
        residual = np.zeros((self._left_over.size, values.shape[1]), np.uint64)
        order = (self._rows, self._solved, self._left_over)
        _substitute(*self._by_row, *order, values, right, residual)
        return residual


def _complement(members: NDArray, size: int) -> NDArray[np.int64]:
    return np.delete(np.arange(size, dtype=np.int64), members)


def _raising_the_rank(
    matrix: scipy.sparse.csr_array, independent: NDArray, later: NDArray
) -> NDArray[np.int64]:
    """The first `later` columns that add to the rank, where at most 64 can.

    Those are the columns that some left null vector of the `independent` ones does not annul.
    """
    by_column = matrix.T.tocsr()
    left = SparseSystem(by_column[independent]).null_vectors(stream(0, "rank"))
    products, found = times(by_column[later], left), []
    while products.any():
        found.append(int(np.argmax(products != 0)))
        narrow(products, products[found[-1]])
    return later[found]


@kernel
def _substitute(
    row_start: NDArray,
    members: NDArray,
    rows: NDArray,
    solved: NDArray,
    left_over: NDArray,
    values: Words,
    right: Words,
    residual: Words,
) -> None:
    """Complete `values` from the deferred unknowns. `residual` gets what left-over rows lack."""
    words = values.shape[1]
    for step in range(rows.size + left_over.size):
        row = rows[step] if step < rows.size else left_over[step - rows.size]
        target, place = (values, solved[step]) if step < rows.size else (residual, step - rows.size)
        if words == _WORDS_A_PASS:
            # One vector holds them all, and the right side is 0.
            vector = load(target, place * words)
            for entry in range(row_start[row], row_start[row + 1]):
                vector = xor(vector, load(values, members[entry] * words))
            store(target, place * words, vector)
            continue
        total = right[row]
        for entry in range(row_start[row], row_start[row + 1]):
            total ^= values[members[entry], 0]
        target[place, 0] ^= total
