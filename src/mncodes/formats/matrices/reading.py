"""What every reader takes, returns and raises."""

import math
from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import require_room, require_size

FORMATS = (
    "alist, Matrix Market, a quasi-cyclic table of shifts, dense text or CSV, index pairs, "
    "row lists, .npy, .npz, MATLAB's .mat, Octave's text and Neal's .pchk, any of them gzipped"
)
AS_A_BASE = "give the file as a protograph's base, {protograph: {base: FILE}}"

ALL_LINES = math.inf
"""The reach of a reader that every line fits, though the whole does not."""

USUAL_EDGE_COUNT = 5
"""Known protographs seldom join a check and a bit by more edges, while shifts spread widely."""

_MOST_EMPTY = 10**6
"""Rows or columns beyond one for each entry. They cost memory, but no room in the file."""


class Request(NamedTuple):
    """What the user said about a file."""

    format: str | None = None
    lifting: int | None = None
    variable: str | None = None
    is_base: bool = False
    """Then an entry counts edges, and may exceed 1."""


class Reading(NamedTuple):
    H: scipy.sparse.csr_array
    is_oriented: bool = True
    """Whether the format says that rows are checks."""
    lifting: int | None = None
    """The block size of a quasi-cyclic matrix."""
    punctured: tuple[int, ...] = ()
    """The columns that are not sent."""
    doubt: str | None = None
    """What else the file may mean. Such a reading is taken only if its format is stated."""


class MisfitError(InputError):
    """The file is not in a reader's format.

    `reach` tells which reader came nearest: the line at which it stopped, unless given.
    """

    def __init__(self, line: int | None, cause: str, reach: float | None = None) -> None:
        super().__init__(f"line {line}: {cause}" if line else cause)
        self.reach = (line or 1) if reach is None else reach


def stating(key: str, value: str) -> str:
    """How to say it, for a message. The library's arguments have the names of the keys."""
    return f"--{key} {value} ({key}: {value})"


def first(is_wrong: NDArray[np.bool_]) -> int | None:
    """The flat index of the first true entry."""
    return int(is_wrong.argmax()) if is_wrong.any() else None


def first_repeat(keys: NDArray[np.int64]) -> int | None:
    """The index of the first key that an earlier one equals."""
    is_repeat = np.ones(keys.size, bool)
    is_repeat[np.unique(keys, return_index=True)[1]] = False
    return first(is_repeat)


def require_within_limits(rows: int, columns: int, ones: int) -> None:
    """Refuse a size that a file only declares, before anything is allocated for it."""
    try:
        require_size(rows, columns, ones)
    except InputError as error:
        raise MisfitError(None, str(error), ALL_LINES) from None
    if max(rows, columns) > ones + _MOST_EMPTY:
        raise MisfitError(
            None,
            f"a {rows:,} × {columns:,} matrix with {ones:,} entries exceeds the limit of "
            f"{_MOST_EMPTY:,} empty rows or columns",
            ALL_LINES,
        )
    require_room(rows, columns, ones)
