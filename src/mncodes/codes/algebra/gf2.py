"""Sparse linear systems matrix·x = right over GF(2), without forming an inverse.

This is Richardson and Urbanke's approximate triangulation. Peeling orders most rows so that each
gives one unknown, once the deferred unknowns have values. To solve:

1. Set the free unknowns as asked and the other deferred ones to 0. Substitute, row by row.
2. The left-over rows now miss their right sides by a *residual*, which is linear in the deferred
   unknowns. The core is the matrix of that linear map. Solve core·correction = residual.
3. Add the correction to the deferred unknowns, and substitute again.

An eliminated core is a `dense.Echelon`. Its `pivots` list its independent columns, by their place
in the core and not in the matrix; their number is its rank.
"""

import math
from dataclasses import dataclass

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.basics.seeding import stream
from mncodes.codes.algebra import dense
from mncodes.codes.algebra.dense import VECTOR_WORDS, Words
from mncodes.codes.algebra.packed import LANES, in_lanes, narrow, pack, times, unpack
from mncodes.codes.algebra.peeling import peel, structure
from mncodes.kernels.jit import kernel
from mncodes.kernels.lanes import load, load_one, store, xor

_MAX_CORE_BYTES = 2**29
"""The largest core that is ever built, 512 MiB. Its elimination takes as much memory again."""
LARGEST_CORE = 2**16
"""The rows of a square core of `_MAX_CORE_BYTES`."""
SLOW_CORE = 10_000
"""Rows. A larger core takes seconds to eliminate."""
_NARROWEST_CORE = 1024
"""Columns. Cores are padded to this width anyway, so a narrower one would save little."""


class CoreTooLarge(InputError):
    """The dense core of a matrix would take too much time or memory."""


@dataclass
class CoreLimit:
    """A limit on the rows of dense cores, which remembers the largest that it has let pass."""

    rows: float = math.inf
    largest_met: int = 0

    def admit(self, rows: int) -> None:
        """Note a core of so many `rows` in `largest_met`, or raise `CoreTooLarge`."""
        if rows > self.rows:
            raise CoreTooLarge(f"this matrix leaves a dense core of {rows:,} rows")
        self.largest_met = max(self.largest_met, rows)


def core_rows(matrix: scipy.sparse.csr_array) -> int:
    """The number of rows that peeling leaves for dense elimination."""
    peeled_rows, _ = peel(matrix)
    return matrix.shape[0] - peeled_rows.size


def system_memory(rows: int, columns: int, ones: int) -> int:
    """About the bytes that factorising a matrix of this size takes, besides its dense core.

    Each one is indexed by row and by column and stacked in peeling. Each row and each column has
    an entry in about six arrays of 8-byte integers.
    """
    return 25 * ones + 50 * (rows + columns)


class SparseSystem:
    """A factorisation of one matrix, of any shape and rank.

    Of the deferred unknowns, it solves for the first that are independent. The others are free.
    Raises `CoreTooLarge` before any elimination if the core has more rows than `limit` allows.
    """

    def __init__(self, matrix: scipy.sparse.csr_array, limit: CoreLimit | None = None) -> None:
        self._row_count, self._column_count = rows, columns = matrix.shape
        require_memory(
            system_memory(rows, columns, matrix.nnz),
            f"the encoder of a {rows:,} × {columns:,} matrix",
        )
        # In step i of a substitution, row _peeled_rows[i] gives unknown _peeled_columns[i].
        self._peeled_rows, self._peeled_columns = peel(matrix)
        self._left_over = _complement(self._peeled_rows, rows)
        if limit is not None:
            limit.admit(self._left_over.size)
        # The matrix as the kernels below take it: (row_start, row_columns).
        self._by_row = structure(matrix)
        deferred = _complement(self._peeled_columns, columns)
        self._core_columns, self._core = self._narrow_core(matrix, deferred)
        determined = np.append(self._peeled_columns, self._core_columns[self._core.pivots])
        self.rank: int = determined.size
        self.free_columns: NDArray[np.int64] = _complement(determined, columns)
        """Unknowns that may take any value."""

    def solve(self, right: NDArray[np.uint8], free: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """The batch of x with matrix·x = right and x[free_columns] = free, for batches of those.

        Each right side must have a solution; that is not checked.
        """
        solutions = np.empty((len(right), self._column_count), np.uint8)
        for part in in_lanes(len(right)):
            words = self._solve_packed(pack(right[part]), pack(free[part]), len(right[part]))
            unpack(words, solutions[part])
        return solutions

    def null_vectors(self, rng: np.random.Generator) -> Words:
        """Independent solutions of matrix·x = 0, one in each lane, with a word for each column.

        They are a basis, with 0 in the spare lanes, or 64 random ones if a basis would have more.
        """
        lanes = min(self.free_columns.size, LANES)
        free = rng.integers(0, 2**64, self.free_columns.size, np.uint64)
        # Free unknown j is 1 in lane j alone, which makes the lanes independent.
        free[:lanes] = np.uint64(1) << np.arange(lanes, dtype=np.uint64)
        return self._solve_packed(np.zeros(self._row_count, np.uint64), free, lanes)

    def _solve_packed(self, right: Words, free: Words, lanes: int) -> Words:
        """x, a word for each column, for the systems in the first `lanes` lanes.

        `right` has a word for each row, and `free` one for each free unknown.
        """
        x = np.zeros(self._column_count, np.uint64)
        x[self.free_columns] = free
        if self._core.pivots.size:
            self._substitute(x, right)
            correction = np.zeros(self._core_columns.size, np.uint64)
            # Fills in `correction`, so that core·correction = residual.
            dense.solve(self._core, self._residual(x, right), correction, lanes)
            x[self._core_columns] ^= correction
        self._substitute(x, right)
        return x

    def _substitute(self, x: Words, right: Words) -> None:
        """Set the peeled unknowns of `x`, in place, so that the peeled rows hold."""
        # Adding a row's residual to one of its own unknowns makes that row hold.
        _add_residuals(*self._by_row, self._peeled_rows, x, right, x, self._peeled_columns)

    def _residual(self, x: Words, right: Words) -> Words:
        """matrix·x + right, in the left-over rows."""
        residual = np.zeros(self._left_over.size, np.uint64)
        places = np.arange(residual.size)
        _add_residuals(*self._by_row, self._left_over, x, right, residual, places)
        return residual

    def _narrow_core(
        self, matrix: scipy.sparse.csr_array, deferred: NDArray[np.int64]
    ) -> tuple[NDArray[np.int64], dense.Echelon]:
        """Enough of the `deferred` unknowns to reach the rank of all, and their eliminated core.

        A wide matrix defers far more unknowns than its core has rows, and most end up free. So
        start with the first few, and take more only while the core lacks rank. The pivots are
        those that the whole core would have.
        """
        rows = self._left_over.size
        # A random matrix with 64 more columns than rows all but surely has full rank.
        width = max(rows + LANES, _NARROWEST_CORE) if rows else 0
        columns, untried = np.split(deferred, [width])
        core = dense.eliminate(self._build_core(columns))
        while untried.size and core.pivots.size < rows:
            independent = columns[core.pivots]
            if rows - independent.size > LANES:
                # Far from full rank: try the next columns, enough to be worth an elimination.
                more, untried = np.split(untried, [max(rows // 2, _NARROWEST_CORE)])
            else:
                # Near it, one pass finds every column that can still help.
                determined = np.append(self._peeled_columns, independent)
                more = _raising_the_rank(matrix, determined, untried)
                untried = np.empty(0, np.int64)
            if not more.size:
                break
            columns = np.append(independent, more)
            del core  # so that two cores are never in memory at once
            core = dense.eliminate(self._build_core(columns))
        return columns, core

    def _build_core(self, columns: NDArray[np.int64]) -> Words:
        """The core of the deferred unknowns `columns`, with each row packed into words.

        Its column j is the residual when unknown columns[j] is 1, and the other deferred unknowns
        and the right side are 0.
        """
        rows, words = self._left_over.size, math.ceil(columns.size / 64)
        core_bytes = 8 * rows * words
        if core_bytes > _MAX_CORE_BYTES:
            raise CoreTooLarge(
                f"encoding this matrix needs a dense core of {rows:,} × {columns.size:,} bits, "
                f"over the limit of {_MAX_CORE_BYTES >> 20} MiB. Take a shorter code, or one with "
                "an accumulator; without a bias, simulate needs no encoder"
            )
        # Elimination keeps a record as large as the core.
        x_bytes = 8 * VECTOR_WORDS * self._column_count
        require_memory(2 * core_bytes + x_bytes, "the encoder's dense core")
        core = dense.zeros(rows, words)
        for first in range(0, words, VECTOR_WORDS):
            last = first + VECTOR_WORDS
            core[:, first:last] = self._core_strip(columns[64 * first : 64 * last])
        return core

    def _core_strip(self, columns: NDArray[np.int64]) -> Words:
        """The core of up to 512 deferred unknowns, as 8 words for each left-over row.

        One substitution finds it, in 512 lanes: unknown columns[j] is 1 in lane j alone.
        """
        lane = np.arange(columns.size, dtype=np.uint64)
        x = np.zeros((self._column_count, VECTOR_WORDS), np.uint64)
        x[columns, lane // 64] = np.uint64(1) << (lane % 64)
        _add_wide_residuals(*self._by_row, self._peeled_rows, x, x, self._peeled_columns)
        strip = np.zeros((self._left_over.size, VECTOR_WORDS), np.uint64)
        _add_wide_residuals(*self._by_row, self._left_over, x, strip, np.arange(len(strip)))
        return strip


def _complement(members: NDArray, size: int) -> NDArray[np.int64]:
    """The numbers below `size` that are not among `members`, in rising order."""
    return np.delete(np.arange(size, dtype=np.int64), members)


def _raising_the_rank(
    matrix: scipy.sparse.csr_array, independent: NDArray, candidates: NDArray
) -> NDArray[np.int64]:
    """Those `candidates` that raise the rank when added, in turn, to the `independent` columns.

    Both are column numbers of `matrix`, and the rank must be within 64 of its number of rows.
    A column c raises the rank if u·c = 1 for some u that is orthogonal to all columns so far.
    """
    by_column = matrix.T.tocsr()
    orthogonal = SparseSystem(by_column[independent]).null_vectors(stream(0, "rank"))
    # Bit j of products[i] is u·c, for the u in lane j and the i-th candidate c.
    products = times(by_column[candidates], orthogonal)
    found = []
    while products.any():
        first = int(np.argmax(products != 0))
        found.append(first)
        # Keep only the u that are orthogonal to this column too. `products` changes in place.
        narrow(products, products[first])
    return candidates[found]


@kernel
def _add_residuals(
    row_start: NDArray,
    row_columns: NDArray,
    rows: NDArray,
    x: Words,
    right: Words,
    target: Words,
    places: NDArray,
) -> None:
    """For each i in turn, add row rows[i] of matrix·x + right to target[places[i]], in place.

    Row r of the matrix has ones in row_columns[row_start[r] : row_start[r + 1]]. `target` may be
    `x` itself; each step then sees the changes of those before it. `load_one(x, i)` is x[i], in a
    form that keeps the compiler from vectorising the loop, which would be slower.
    """
    for step in range(rows.size):
        row = rows[step]
        residual = right[row]
        for entry in range(row_start[row], row_start[row + 1]):
            residual ^= load_one(x, row_columns[entry])
        target[places[step]] ^= residual


@kernel
def _add_wide_residuals(
    row_start: NDArray,
    row_columns: NDArray,
    rows: NDArray,
    x: Words,
    target: Words,
    places: NDArray,
) -> None:
    """For each i in turn, add row rows[i] of matrix·x to target[places[i]], in place.

    This is `_add_residuals` for a right side of 0 and 512 lanes: `x` and `target` have rows of 8
    words, which `load` and `store` move at once, at an offset counted in words.
    """
    for step in range(rows.size):
        row, place = rows[step], places[step] * VECTOR_WORDS
        total = load(target, place)
        for entry in range(row_start[row], row_start[row + 1]):
            total = xor(total, load(x, row_columns[entry] * VECTOR_WORDS))
        store(target, place, total)
