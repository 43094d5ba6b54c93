"""A table of numbers, which may be H itself, shifts or edge counts; and the one in a text."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from mncodes.formats.matrices import head
from mncodes.formats.matrices.body import SEPARATORS, Body, counts_up
from mncodes.formats.matrices.reading import ALL_LINES, MisfitError

MAX_WIDTH = 10**6
"""Numbers in a row of text. A longer code comes in a sparse format."""

_SEMICOLON_BETWEEN_ROWS = re.compile(
    r"\d(?: +|, *)(?:-?[1-9]|0 *[ ,]|0(?=.*[ ,][1-9]))[^;]*; *-?\d"
)


class Table(NamedTuple):
    entries: Any
    """A dense or sparse matrix."""
    lines: Sequence[int] | None = None
    """Where each row stands, in a plain text."""
    sums: Sequence[list[int]] = ()
    """As in `Body`."""
    block_size: int | None = None
    """What the file says beside the table."""
    is_counted: bool = True
    """Whether the file gives its sizes, or encloses it, so that it cannot be two."""

    def line_of(self, row: int) -> int | None:
        return None if self.lines is None else self.lines[row]


def table_in(body: Body) -> Table:
    """The rows of a text, perhaps below a line with their two sizes in either order."""
    has_sizes = body.counts[0] == 2 and body.counts[-1] != 2
    rows = body.below(1) if has_sizes else body
    if rows.counts.max() > MAX_WIDTH:
        cause = f"a row exceeds the limit of {MAX_WIDTH:,} numbers"
        raise MisfitError(rows.lines[rows.counts.argmax()], cause, ALL_LINES)
    entries = rows.rectangle()
    if has_sizes and sorted(body.row(0)) != sorted(entries.shape):
        cause = "{} and {} are not the sizes of the {} × {} table below"
        reach = ALL_LINES if set(body.row(0)) & {entries.shape[1]} else 0
        raise MisfitError(body.lines[0], cause.format(*body.row(0), *entries.shape), reach)
    lines: Any = rows.lines
    return Table(entries, lines, body.sums, head.declared_block_size(body.head), bool(has_sizes))


def numbering(table: Table, least: int) -> tuple[int, int]:
    """How many rows at the top and columns at the left, 0 or 1, count up as labels would.

    It takes `least` numbers in a line. Only in text can they be labels.
    """
    if table.lines is None:
        return 0, 0
    cells = table.entries
    top = int(len(cells) > 1 and cells[0, 0] == 0 and counts_up(cells[0], max(least, 4)))
    return top, int(cells.shape[1] > 1 and counts_up(cells[top:, 0], least))


def other_meaning(body: Body, table: Table) -> str | None:
    """What else the text of a table may mean, if no sizes say which numbers belong to it."""
    if table.is_counted:
        return None
    lines, rows = body.text.split("\n"), body.lines.tolist()
    last = rows[-1] if not body.is_enclosed else rows[0]
    remarks = set(range(1, last)) - set(rows)
    if doubt := head.other_matrix_named("\n".join(lines[n - 1][:99] for n in sorted(remarks))):
        return doubt
    if body.is_enclosed:
        return None
    blanks = sorted(n for n in remarks if not lines[n - 1].strip(SEPARATORS))
    return _gap(rows, blanks) or _odd_cells({n: head.without_comments(lines[n - 1]) for n in rows})


def _gap(rows: list[int], blanks: list[int]) -> str | None:
    """Blank lines part G from H. Even spacing parts nothing, and a single row is no block."""
    gaps = np.diff(np.searchsorted(blanks, rows))
    parts = np.split(rows, 1 + np.flatnonzero(gaps > min(gaps, default=0)))
    blocks = [block for block in parts if len(block) > 1]
    if len(blocks) > 1:
        return f"line {blocks[1][0]} follows a gap, and may start a second matrix: then keep only H"
    return None


def _odd_cells(rows: dict[int, str]) -> str | None:
    """Empty cells, which would shift a row's other numbers; or several rows on a line."""
    margins = set()
    for number, row in rows.items():
        if row.lstrip().startswith("[") and "]" not in row:
            return f"the brackets of line {number} may hold a whole matrix, and not a row"
        if ";" in row and _SEMICOLON_BETWEEN_ROWS.search(row[:999]):
            return f"in line {number} a ';' may end a row: then write [ ] around all"
        marks = [mark for mark in (",;" if " " in row else ",;\t") if mark in row.strip(SEPARATORS)]
        if not marks:
            continue
        cells = row.replace(" ", "").replace('"', "")
        inner, mark = cells.strip(SEPARATORS), marks[-1]
        margins.add(len(cells) - len(cells.lstrip(mark)))
        is_spaced_evenly = mark == "\t" and mark not in inner.replace(2 * mark, "")
        if len(margins) > 1 or (2 * mark in inner and not is_spaced_evenly):
            return f"line {number} has an empty cell: write 0 there, or -1 for an empty block"
    return None
