"""A line for each one of H: its row, its column, and perhaps the value 1. Sizes may come first."""

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import from_entries, require_room
from mncodes.formats.matrices.text_cells import Line, table_fault, table_in, whole_numbers
from mncodes.formats.stored import FORMATS, MatrixFile

Shape = tuple[int, int]

_FEWEST_PAIRS = 4
"""Fewer could as well be a small table of edge counts or shifts."""


def parse_index_pairs(lines: list[Line]) -> MatrixFile | None:
    """None if the lines are something else."""
    stated, lines = _without_size_line(lines)
    pairs = _pairs_in(lines)
    if pairs is None:
        return None
    may_have_gaps = bool(stated)
    notes: tuple[str, ...] = ()
    if not stated and len(lines[0][1]) == 2 and _starts_with_sizes(pairs):
        stated, top, pairs, lines = pairs[0].tolist(), lines[0][0], pairs[1:], lines[1:]
        if pairs.min() > 0 and stated not in pairs.tolist():
            notes = (f"line {top} was taken for the sizes; if it is an entry, move it to the end",)
    places = pairs - min(pairs.min(), 1)
    shape = _stated_shape(places, stated) if stated else _filled_shape(places)
    if shape is None:
        return None
    require_room(*shape, len(places))
    is_repeat = np.ones(len(places), bool)
    is_repeat[np.unique(places, axis=0, return_index=True)[1]] = False
    for index in np.flatnonzero(is_repeat)[:1]:
        raise _refusal(f"line {lines[index][0]} repeats an entry")
    if not may_have_gaps:
        _require_no_gap(places, shape, first_index=min(pairs.min(), 1))
    return MatrixFile(from_entries(places[:, 0], places[:, 1], shape), False, notes=notes)


def _without_size_line(lines: list[Line]) -> tuple[list[int], list[Line]]:
    """A size line that no entry could be mistaken for."""
    first, below = whole_numbers(lines[0][1]), lines[1:]
    counts_the_rest = len(first) == 3 and first[2] == len(below)
    is_narrower = len(first) == 2 and all(len(cells) == 3 for _, cells in below)
    if counts_the_rest or is_narrower:
        return first[:2], below
    # MATLAB's spconvert takes the sizes from a last entry of 0.
    last = whole_numbers(lines[-1][1])
    return (last[:2], lines[:-1]) if last[2:] == [0] else ([], lines)


def _pairs_in(lines: list[Line]) -> NDArray[np.int64] | None:
    if len(lines) < _FEWEST_PAIRS or len(lines[0][1]) not in (2, 3) or table_fault(lines):
        return None
    table = table_in(lines)
    indices, values = table.entries[:, :2], table.entries[:, 2:]
    are_indices = (indices >= 0) & (indices < 1e10) & (indices == np.round(indices))
    if table.further_shifts or not are_indices.all() or (values != 1).any():
        return None
    if indices.max() <= 1:  # a narrow table of 0s and 1s
        return None
    return indices.astype(np.int64)


def _starts_with_sizes(pairs: NDArray[np.int64]) -> bool:
    first, rest = pairs[0], pairs[1:]
    needed = rest.max(axis=0) + (rest.min() == 0)
    return bool((np.sort(first) >= np.sort(needed)).all())


def _stated_shape(places: NDArray[np.int64], stated: list[int]) -> Shape | None:
    """The sizes may come in either order."""
    for rows, columns in (stated, stated[::-1]):
        if (places < (rows, columns)).all() and max(stated) <= 2 * len(places):
            return rows, columns
    return None


def _filled_shape(places: NDArray[np.int64]) -> Shape | None:
    """None if most rows or columns would be empty, as in a table of addresses."""
    rows, columns = (places.max(axis=0) + 1).tolist()
    return (rows, columns) if max(rows, columns) <= 2 * len(places) else None


def _require_no_gap(places: NDArray[np.int64], shape: Shape, first_index: int) -> None:
    for indices, size, side in zip(places.T, shape, ("row", "column"), strict=True):
        for index in np.flatnonzero(np.bincount(indices, minlength=size) == 0)[:1]:
            raise _refusal(
                f"{side} {index + first_index} has no entry; if that is right, put the numbers "
                "of rows, columns and ones on a first line"
            )


def _refusal(cause: str) -> InputError:
    return InputError(f"as index pairs, {cause}. The formats are {FORMATS}")
