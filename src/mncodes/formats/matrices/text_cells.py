"""Text cut into lines of cells, as spreadsheets, numpy, MATLAB and people write tables."""

import re

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.alist import COMMENT
from mncodes.formats.stored import Table

Line = tuple[int, list[str]]
"""A line's number, and its cells."""

_WHOLE = re.compile(r"[+-]?\d{1,10}", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_SUM = re.compile(r"\d{1,10}(\+\d{1,10})+", re.ASCII)
_WORDS = {"-": "-1", "true": "1", "false": "0"}


def split_lines(text: str) -> tuple[list[Line], tuple[str, ...]]:
    """The lines less any title, labels and empty cells; and notes on what was left out."""
    if broken := re.search(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)", text):
        line_number = text.count("\n", 0, broken.start()) + 1
        raise InputError(f"line {line_number}: a cell holds the error {broken[0]}")
    raw_lines = _plain(text).split("\n")
    lines = [(n, cells) for n, line in enumerate(raw_lines, 1) if (cells := _cells(n, line))]
    while len(lines) > 1:
        if _has_numbered_rows(lines, raw_lines):
            return [(number, cells[1:]) for number, cells in lines[1:]], ()
        if not _is_heading(lines[0][1]):
            return _without_column_numbers(lines, raw_lines)
        del lines[0]
    return lines, ()


def whole_numbers(cells: list[str]) -> list[int]:
    """Empty unless every cell is one."""
    return list(map(int, cells)) if all(map(_WHOLE.fullmatch, cells)) else []


def table_fault(lines: list[Line]) -> str | None:
    """Where and why these lines are not a table of numbers."""
    width = len(lines[0][1])
    for number, cells in lines:
        if len(cells) != width:
            return f"line {number}: {len(cells)} entries, where others have {width}"
        if strays := [cell for cell in set(cells) if not _is_entry(cell)]:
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


def _plain(text: str) -> str:
    """Without comments, quotes and brackets, and with a line for each row."""
    text = re.sub("[\"']", "", COMMENT.sub("", text)).replace("\u2212", "-")
    text = re.sub(r"(?<=\d) +\+ +(?=\d)", "+", text)
    if "[" in text:
        inside = text[text.index("[") :].rpartition("]")[0]
        text = re.sub(
            r"[;\]]", "\n", inside if inside.count("[") == 1 else inside.replace("\n", " ")
        )
    return text.replace("[", " ")


def _cells(number: int, line: str) -> list[str]:
    if re.fullmatch(r"\s*(-?\d+,0+([;\s]+|$))+[;\s]*", line) and len(line.split(",")) > 2:
        line = line.replace(",", ".")
    if re.search(r"\d *([,;\t]) *\1[ ,;\t]*-?\d", line.replace("\t\t", " ")):
        raise InputError(f"line {number}: a cell is empty; write 0, or -1 for an empty block")
    return [_WORDS.get(cell.lower(), cell) for cell in re.split(r"[\s,;|]+", line) if cell]


def _is_entry(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell) or _SUM.fullmatch(cell))


def _is_heading(cells: list[str]) -> bool:
    return 2 * sum(not _is_entry(cell) for cell in cells) > len(cells)


def _counts_up(cells: list[str], first: int) -> bool:
    return cells == [str(first + index) for index in range(len(cells))]


def _has_numbered_rows(lines: list[Line], raw_lines: list[str]) -> bool:
    """pandas and R leave the corner empty, above the rows' numbers."""
    (top, labels), below = lines[0], lines[1:]
    corner = raw_lines[top - 1][0]
    if corner not in ",;\t" or raw_lines[below[0][0] - 1].startswith(corner):
        return False
    numbers = [cells[0] for _, cells in below]
    are_wider = all(len(cells) == len(labels) + 1 for _, cells in below)
    return are_wider and (_counts_up(numbers, 0) or _counts_up(numbers, 1))


def _without_column_numbers(
    lines: list[Line], raw_lines: list[str]
) -> tuple[list[Line], tuple[str, ...]]:
    """pandas numbers the columns, but 0, 1, 2, 3 is also a row of shifts."""
    top, first = lines[0]
    if len(first) <= 3 or not _counts_up(first, 0):
        return lines, ()
    below = [(n, cells[1:] if len(cells) > len(first) else cells) for n, cells in lines[1:]]
    if all(cell in ("0", "1", "0.0", "1.0") for _, cells in below for cell in cells):
        return below, ("the first line was taken for the columns' numbers",)
    if re.search("[,;\t]", raw_lines[top - 1]):
        return lines, (f"line {top} was taken for a row; delete it if it numbers the columns",)
    return lines, ()
