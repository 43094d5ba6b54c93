"""The one form in which binary matrices are held: CSR arrays of uint8 ones, with sorted indices."""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError, require_unmasked
from mncodes.basics.memory import require_memory

MAX_SIDE = 2 * 10**8
"""Rows or columns. A larger size is taken for a mistake, such as a damaged file's header."""
MAX_ONES = 10**9
"""Entries. Both limits keep every index within 32 bits."""


def require_room(rows: int, columns: int, ones: int) -> None:
    """Raise an `InputError` if the size is absurd, or the matrix would not fit in free memory."""
    if max(rows, columns) > MAX_SIDE:
        raise InputError(
            f"a {rows:,} × {columns:,} matrix exceeds the limit of {MAX_SIDE:,} a side"
        )
    if ones > MAX_ONES:
        raise InputError(f"a matrix with {ones:,} ones exceeds the limit of {MAX_ONES:,}")
    # Bytes, roughly: a conversion holds several copies of the indices at once.
    require_memory(16 * (rows + columns) + 40 * ones, f"a {rows:,} × {columns:,} matrix")


def as_binary_matrix(matrix: Any) -> scipy.sparse.csr_array:
    """A CSR copy of a dense or sparse matrix, with sorted indices and no stored zeros.

    Raises an `InputError` unless it has two axes, some columns, and only 0s and 1s.
    """
    if not scipy.sparse.issparse(matrix):
        require_unmasked("the matrix", matrix)
        try:
            matrix = np.asarray(matrix)
        except ValueError:
            raise InputError("the matrix has rows of unequal length") from None
    if matrix.ndim != 2 or matrix.dtype.kind not in "biuf":
        raise InputError(
            f"a matrix needs two axes of numbers, not shape {matrix.shape} of {matrix.dtype}"
        )
    ones = matrix.nnz if scipy.sparse.issparse(matrix) else np.count_nonzero(matrix)
    require_room(matrix.shape[0], matrix.shape[1], int(ones))
    if matrix.shape[1] == 0:
        raise InputError("the matrix has no columns")
    # scipy.sparse takes neither half precision nor a foreign byte order.
    if matrix.dtype == np.float16:
        matrix = matrix.astype(np.float32)
    result = scipy.sparse.csr_array(matrix.astype(matrix.dtype.newbyteorder("=")), copy=True)
    result.sum_duplicates()
    result.eliminate_zeros()
    wrong = np.flatnonzero(result.data != 1)
    if wrong.size:
        row = np.searchsorted(result.indptr, wrong[0], side="right") - 1
        raise InputError(
            f"the matrix must hold only 0 and 1, but entry [{row}, {result.indices[wrong[0]]}] "
            f"is {result.data[wrong[0]]}"
        )
    return result.astype(np.uint8)


def from_entries(rows: NDArray, columns: NDArray, shape: tuple[int, int]) -> scipy.sparse.csr_array:
    """The matrix with a one at each (rows[i], columns[i]). No place may be listed twice."""
    places = (rows.astype(np.int32), columns.astype(np.int32))
    return scipy.sparse.csr_array((np.ones(rows.size, np.uint8), places), shape=shape)


def multiply(matrix: scipy.sparse.csr_array, vectors: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """matrix·x (mod 2), for one vector x of bits or each row of a batch.

    For many vectors at once, `packed.multiply_batch` is faster.
    """
    # uint8 wraps at 256, which keeps the parity.
    return (matrix @ vectors.T).T & 1


def as_slice(indices: NDArray[np.int64]) -> slice | NDArray[np.int64]:
    """The indices as a slice if they are consecutive, which copies far faster; else unchanged."""
    is_run = indices.size and (np.diff(indices) == 1).all()
    return slice(indices[0], indices[-1] + 1) if is_run else indices
