"""Text cut into lines of cells, as spreadsheets, numpy, MATLAB and people write tables."""

import re

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.stored import Table

TextLine = tuple[int, str]
"""A line's number, and its text."""

Line = tuple[int, list[str]]
"""A line's number, and its cells."""

_WHOLE = re.compile(r"[+-]?\d{1,10}", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SUM = re.compile(r"\d{1,10}(\+\d{1,10})+", re.ASCII)
_WORDS = {"-": "-1", "true": "1", "false": "0"}


def numbered_lines(text: str, first: int = 1) -> list[TextLine]:
    return list(enumerate(text.split("\n"), first))


def cells_in(text: str) -> list[str]:
    return [_WORDS.get(cell.lower(), cell) for cell in re.split(r"[\s,;|]+", text) if cell]


def is_entry(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _SUM.fullmatch(cell))


def whole_numbers(cells: list[str]) -> list[int]:
    """Empty unless every cell is one."""
    return list(map(int, cells)) if all(map(_WHOLE.fullmatch, cells)) else []


def table_fault(lines: list[Line]) -> str | None:
    """Where and why these lines are not a table of numbers."""
    width = len(lines[0][1])
    for number, cells in lines:
        if len(cells) != width:
            return f"line {number}: {len(cells)} entries, where others have {width}"
        if strays := [cell for cell in set(cells) if not is_entry(cell)]:
            return f"line {number}: expected a number, not {min(strays, key=cells.index)[:20]!r}"
    return None


def table_in(lines: list[Line]) -> Table:
    if fault := table_fault(lines):
        raise InputError(fault)
    rows, further = [list(cells) for _, cells in lines], []
    for row, cells in enumerate(rows):
        if not any(map(_SUM.fullmatch, set(cells))):
            continue
        for column, cell in enumerate(cells):
            if _SUM.fullmatch(cell):
                cells[column], *terms = cell.split("+")
                further += [(row, column, int(term)) for term in terms]
    return Table(np.array(rows, np.float64), tuple(further), line=lines[0][0])


def with_digits_apart(lines: list[Line]) -> list[Line]:
    """Rows may be strings of digits, such as 10110."""
    if all(len(cells) == 1 and re.fullmatch("[01]{2,}", cells[0]) for _, cells in lines):
        return [(number, list(cells[0])) for number, cells in lines]
    return lines
