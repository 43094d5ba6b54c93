"""The one form in which binary matrices are held."""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory

MAX_SIDE = 2 * 10**8
MAX_ONES = 10**9


def require_size(rows: int, columns: int, ones: int = 0) -> None:
    """Refuse an absurd size before anything is allocated for it."""
    if max(rows, columns) > MAX_SIDE:
        raise InputError(
            f"a {rows:,} × {columns:,} matrix exceeds the limit of {MAX_SIDE:,} a side"
        )
    if ones > MAX_ONES:
        raise InputError(f"a matrix with {ones:,} ones exceeds the limit of {MAX_ONES:,}")


def require_room(rows: int, columns: int, ones: int) -> None:
    """As `require_size`, and that this machine can hold the matrix while it is converted."""
    require_size(rows, columns, ones)
    require_memory(16 * (rows + columns) + 40 * ones, f"a {rows:,} × {columns:,} matrix")


def as_binary_matrix(matrix: Any) -> scipy.sparse.csr_array:
    """A checked copy, with sorted indices and no stored zeros."""
    if not scipy.sparse.issparse(matrix):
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
    """The matrix with ones at these distinct places."""
    places = (rows.astype(np.int32), columns.astype(np.int32))
    return scipy.sparse.csr_array((np.ones(rows.size, np.uint8), places), shape=shape)


def multiply(matrix: scipy.sparse.csr_array, words: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """matrix·word (mod 2), for one word or each row of a batch."""
    # uint8 wraps at 256, which keeps the parity.
    return (matrix @ words.T).T & 1


def as_slice(indices: NDArray[np.int64]) -> slice | NDArray[np.int64]:
    """A run of neighbours is copied far faster as a slice."""
    is_run = indices.size and (np.diff(indices) == 1).all()
    return slice(indices[0], indices[-1] + 1) if is_run else indices
