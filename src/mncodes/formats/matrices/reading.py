"""What every reader takes and returns, and how it refuses."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import require_room

FORMATS = (
    "alist, Matrix Market, a quasi-cyclic table of shifts, dense text or CSV, index pairs, "
    "row lists, .npy, .npz, MATLAB's .mat, Octave's text and Neal's .pchk, any of them gzipped"
)
_MOST_EMPTY = 10**6
"""Rows or columns beyond one for each entry. They cost memory, but no room in the file."""


class Request(NamedTuple):
    """What the user said about a file. In a protograph's base, entries count edges."""

    format: str | None = None
    lifting: int | None = None
    variable: str | None = None
    is_base: bool = False


class Table(NamedTuple):
    """Numbers, dense or sparse, that could be H itself, shifts or edge counts."""

    entries: Any
    lines: Any = None
    """Where each row stands, in a plain text."""
    sums: Sequence[list[int]] = ()
    doubt: str | None = None
    block_size: int | None = None
    """What a variable beside it suggests for the lifting."""


class Reading(NamedTuple):
    H: scipy.sparse.csr_array
    is_oriented: bool = True
    """Whether the format says that rows are checks."""
    lifting: int | None = None
    punctured: tuple[int, ...] = ()
    doubt: str | None = None
    """What else the file may mean. Such a reading is taken only if its format is stated."""


def refuse_first(is_wrong: NDArray[np.bool_], lines: Any, cause: str, shown: Any = None) -> None:
    """Refuse the first wrong entry, if any. `lines` has the line of each row, or is None.

    The entry of `shown` in the same place fills the {} of the `cause`.
    """
    if is_wrong.any():
        place = np.unravel_index(is_wrong.argmax(), is_wrong.shape)
        cause = cause if shown is None else cause.format(f"{shown[place]:.12g}")
        raise InputError(cause if lines is None else f"line {lines[place[0]]}: {cause}")


def repeats(keys: NDArray[np.int64]) -> NDArray[np.bool_]:
    """Which keys equal an earlier one."""
    return ~np.isin(np.arange(keys.size), np.unique(keys, return_index=True)[1])


def require_limits(rows: int, columns: int, ones: int) -> None:
    """Refuse a size that a file only declares, before anything is allocated for it."""
    if max(rows, columns) > ones + _MOST_EMPTY:
        raise InputError(
            f"a {rows:,} × {columns:,} matrix with {ones:,} entries exceeds the limit of "
            f"{_MOST_EMPTY:,} empty rows or columns"
        )
    require_room(rows, columns, ones)
