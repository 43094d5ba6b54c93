"""Which lines of a text are its table, and what became of the others."""

import re
from typing import NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.alist import COMMENT
from mncodes.formats.matrices.brackets import Bracketed, bracketed_matrix
from mncodes.formats.matrices.text_cells import Line, TextLine, cells_in, is_entry, numbered_lines
from mncodes.formats.matrices.titles import is_mostly_text, notes_on_lines_above


class TableLines(NamedTuple):
    lines: list[Line]
    """Less comments, titles, labels and empty cells."""
    notes: tuple[str, ...] = ()
    """On what else was left out."""
    notes_on_shape: tuple[str, ...] = ()
    """For a table whose rows and columns no header counts."""


def split_lines(text: str) -> TableLines:
    if broken := re.search(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)", text):
        line_number = text.count("\n", 0, broken.start()) + 1
        raise InputError(f"line {line_number}: a cell holds the error {broken[0]}")
    blanks = [number for number, line in numbered_lines(text) if _is_blank(line)]
    text = COMMENT.sub("", text).replace("\u2212", "-")
    above, rows, notes = bracketed_matrix(text) or Bracketed([], numbered_lines(text), ())
    rows = [(number, _tidied(row)) for number, row in rows]
    rows = [(number, row) for number, row in rows if not _is_blank(row)]
    if not rows:
        return TableLines([])
    lines = [(number, _cells(number, row)) for number, row in rows]

    top = 0
    while top < len(rows) - 1 and not _has_numbered_rows(lines, rows, top):
        if not is_mostly_text(lines[top][1]):
            break
        top += 1
    if _has_numbered_rows(lines, rows, top):
        labels = lines[top][1]
        kept = [(number, cells[1:]) for number, cells in lines[top + 1 :]]
        if not (_counts_up(labels, 0) or _counts_up(labels, 1)):
            above.append(rows[top])
    else:
        kept, on_numbers = _without_column_numbers(lines[top:], rows[top][1])
        notes += on_numbers
    notes = notes_on_lines_above(above + rows[:top], lines[-1][1][-len(kept[-1][1]) :]) + notes
    rows = rows[-len(kept) :]
    return TableLines(kept, notes, _notes_on_width(rows) + _notes_on_gaps(rows, blanks))


def _is_blank(line: str) -> bool:
    """A spreadsheet writes an empty row as its separators."""
    return not re.search(r"[^\s,;|]", line)


def _tidied(row: str) -> str:
    """Without quotes, and with 0 + 3 as one cell."""
    return re.sub(r"(?<=\d) +\+ +(?=\d)", "+", re.sub("[\"']", "", row))


def _cells(number: int, row: str) -> list[str]:
    if _has_decimal_commas(row):
        row = row.replace(",", ".")
    if re.search(r"\d *([,;\t]) *\1[ ,;\t]*-?\d", row.replace("\t\t", " ")):
        raise InputError(f"line {number}: a cell is empty; write 0, or -1 for an empty block")
    return cells_in(row)


def _has_decimal_commas(row: str) -> bool:
    return row.count(",") > 1 and bool(re.fullmatch(r"\s*(-?\d+,0+([;\s]+|$))+[;\s]*", row))


def _counts_up(cells: list[str], first: int) -> bool:
    return cells == [str(first + index) for index in range(len(cells))]


def _has_numbered_rows(lines: list[Line], rows: list[TextLine], top: int) -> bool:
    """Whether `lines[top]` has labels. pandas and R leave the corner empty, above the numbers."""
    corner = rows[top][1][0]
    if corner not in ",;\t" or top + 1 == len(rows) or rows[top + 1][1].startswith(corner):
        return False
    labels, below = lines[top][1], lines[top + 1 :]
    numbers = [cells[0] for _, cells in below]
    are_wider = all(len(cells) == len(labels) + 1 for _, cells in below)
    return are_wider and (_counts_up(numbers, 0) or _counts_up(numbers, 1))


def _without_column_numbers(lines: list[Line], top_row: str) -> tuple[list[Line], tuple[str, ...]]:
    """pandas numbers the columns, but 0, 1, 2, 3 is also a row of shifts."""
    top, first = lines[0]
    if len(lines) == 1 or len(first) <= 3 or not _counts_up(first, 0):
        return lines, ()
    below = [(n, cells[1:] if len(cells) > len(first) else cells) for n, cells in lines[1:]]
    if all(cell in ("0", "1", "0.0", "1.0") for _, cells in below for cell in cells):
        return below, (f"line {top} was taken for the columns' numbers",)
    if re.search("[,;\t]", top_row):
        return lines, (f"line {top} was taken for a row; delete it if it numbers the columns",)
    return lines, ()


def _notes_on_width(rows: list[TextLine]) -> tuple[str, ...]:
    for number, row in rows:
        if _has_an_empty_end(row.strip(" ")):
            return (
                f"line {number}: an empty cell at the start or end of a row was left out. If it "
                "is a column, write 0 there, or -1 for an empty block",
            )
        if _may_be_several_rows(row):
            return (f"line {number} was read as one row; if ';' ends a row, write [ ] around all",)
    return ()


def _notes_on_gaps(rows: list[TextLine], blanks: list[int]) -> tuple[str, ...]:
    """A note if blank lines part the rows into blocks, as they would part G from H.

    `blanks` has those lines' numbers. Even spacing parts nothing, and a single row is no block.
    """
    numbers = np.array([number for number, _ in rows])
    gaps = np.diff(np.searchsorted(blanks, numbers))
    after_wide_gaps = 1 + np.flatnonzero(gaps > min(gaps, default=0))
    blocks = [block for block in np.split(numbers, after_wide_gaps) if len(block) > 1]
    if len(blocks) < 2:
        return ()
    return (
        f"line {blocks[1][0]} follows a gap, but all rows were read as one matrix. If there are "
        "several, keep only H; if not, delete the blank lines",
    )


def _has_an_empty_end(row: str) -> bool:
    """Whether what parts the cells also stands at an end. A tab at the start only indents."""
    inner = row.strip(",;\t ")
    for separator in ";\t,":
        if separator in inner:
            return row.endswith(separator) or row.lstrip("\t").startswith(separator)
    return False


def _may_be_several_rows(row: str) -> bool:
    """As in 1 0 1; 0 1 1."""
    parts = row.strip("; \t").split(";")
    if len(parts) == 1 or _has_decimal_commas(row):
        return False
    return sum(map(is_entry, cells_in(parts[0]))) > 1
