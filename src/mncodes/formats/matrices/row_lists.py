"""Each check's bits on a line, as programs for progressive edge growth (PEG) write them.

n m w       bits, checks and the largest row weight; or on three lines; or padded with zeros
m lines     of w columns each, counted from 1 and padded with zeros
"""

from typing import NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import from_entries, require_room
from mncodes.formats.matrices.text_cells import Line, whole_numbers
from mncodes.formats.stored import FORMATS, MatrixFile

_FEWEST_CERTAIN_ROWS = 4
"""Fewer could as well be a small table of edge counts or shifts."""


class RowLists(NamedTuple):
    bits: int
    rows: list[list[int]]
    fault: str | None
    """Where and why they are not what their sizes say."""

    def are_certain(self) -> bool:
        return not self.fault and len(self.rows) >= _FEWEST_CERTAIN_ROWS

    def as_matrix(self) -> MatrixFile:
        if self.fault:
            raise InputError(f"as row lists, {self.fault}. The formats are {FORMATS}")
        columns = np.array(self.rows)
        shape = len(columns), self.bits
        require_room(*shape, columns.size)
        return MatrixFile(from_entries(np.nonzero(columns)[0], columns[columns > 0] - 1, shape))


def row_lists_in(lines: list[Line]) -> RowLists | None:
    """None unless the sizes fit the number of lines below them, or what those lines hold."""
    size_lines = 3 if all(len(cells) == 1 for _, cells in lines[:3]) else 1
    sizes = whole_numbers([cell for _, cells in lines[:size_lines] for cell in cells])
    below = lines[size_lines:]
    if len(sizes) < 3 or not below:
        return None
    bits, checks, weight, *padding = sizes
    width = max(len(cells) for _, cells in below)
    if any(padding) or weight not in (0, width) or not 3 <= width < bits or checks < 2:
        return None

    rows = [whole_numbers(cells) for _, cells in below]
    faults = [
        f"line {number} does not list {width} different columns from 1 to {bits}, or fewer and "
        "then zeros"
        for (number, _), row in zip(below, rows, strict=True)
        if len(row) != width or not _lists_columns(row, bits)
    ]
    if len(rows) != checks:
        if faults:
            return None
        faults.append(f"line {lines[0][0]} promises {checks} rows, but {len(rows)} follow")
    used = len({column for row in rows for column in row if column})
    if used < bits:
        faults.append(f"line {lines[0][0]} promises {bits} columns, but {used} are listed")
    # Two numbers and then zeros are too little to tell damaged lists from shifts.
    if faults and not weight and len(rows) < _FEWEST_CERTAIN_ROWS:
        return None
    return RowLists(bits, rows, faults[0] if faults else None)


def _lists_columns(row: list[int], bits: int) -> bool:
    columns = row[: np.count_nonzero(row)]
    return len(set(columns)) == len(columns) and all(1 <= column <= bits for column in columns)
