"""The body of a plain text, as rows of whole numbers."""

import re
from statistics import median_high
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.formats.matrices import brackets, cells, head
from mncodes.formats.matrices.reading import FORMATS, refuse_first
from mncodes.formats.matrices.variables import chosen_name


class Body(NamedTuple):
    values: NDArray[np.int32]
    counts: NDArray[np.intp]
    """How many of the values each row has. Blank lines are no rows."""
    lines: NDArray[np.intp]
    """The line on which each row starts."""
    sums: list[list[int]]
    is_enclosed: bool
    """Whether one pair of brackets holds all rows."""
    above: str
    """The head, with its comments."""
    text: str
    """The whole file."""

    def top(self) -> list[int]:
        """The first row, or as much of it as a header could be."""
        return self.values[: min(self.counts[0], 4)].tolist()

    def rows(self, start: int, end: int | None = None) -> "Body":
        counts, before = self.counts[start:end], self.counts[:start].sum()
        values = self.values[before : before + counts.sum()]
        return self._replace(values=values, counts=counts, lines=self.lines[start:end])

    def width(self) -> int:
        """That of most rows, by a thousand below the first, which may be a header."""
        return median_high(self.counts[1:1000].tolist() or self.counts.tolist())

    def rectangle(self) -> NDArray[np.int32]:
        width = self.width()
        cause = f"{{}} numbers, where other rows have {width}"
        refuse_first(self.counts != width, self.lines, cause, self.counts)
        return self.values.reshape(-1, width)


def body_of(text: str, variable: str | None) -> Body:
    plain = head.without_comments(text)
    labels, start = head.last_title(plain)
    rest = plain[start:]
    opening = brackets.OPENING.match(rest)
    before = opening[0] if opening else ""
    above = head.first_lines(text, plain.count("\n", 0, start)) + before
    line = 1 + plain.count("\n", 0, start + len(before))
    head.require_binary(above)
    data, sums = cells.respelt(brackets.inside(rest, opening, line) if opening else rest)
    try:
        bare = data.replace(b"[", b" ").replace(b"]", b" ") if opening else data
        values, starts = cells.numbers_in(bare, line)
    except InputError as error:
        hint = f"A remark starts with #. The formats are {FORMATS}"
        raise InputError(f"{error}. {brackets.NO_PROGRAMS if opening else hint}") from None
    if not values.size:
        raise InputError(f"line {line}: the file ends with no matrix. The formats are {FORMATS}")
    chosen_name({(opening and opening["name"]) or "": None}, variable)

    newlines = np.flatnonzero(np.frombuffer(data, np.uint8) == ord("\n"))
    ends = brackets.row_ends(data, starts, line) if opening else newlines
    counts = np.diff(starts.searchsorted(ends.astype(starts.dtype)), prepend=0, append=starts.size)
    lines = np.flatnonzero(counts)
    counts = counts[lines]
    if opening:
        lines = newlines.searchsorted(starts[counts.cumsum() - counts])
    is_enclosed = bool(opening) and (data.count(b"[") == 1 or bool(re.match(rb"\[\s*\[", data)))
    body = Body(values, counts, line + lines, sums, is_enclosed, above, text)
    return body if opening else _without_row_numbers(body, labels, rest)


def counts_up(numbers: NDArray[np.int32], least: int) -> bool:
    """Whether there are at least so many, and they count from 0 or from 1."""
    return len(numbers) >= least and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def _without_row_numbers(body: Body, labels: str, rest: str) -> Body:
    """pandas and R number the rows, below labels that leave out the corner above those numbers."""
    columns, names = body.counts[-1] - 1, head.CELL.findall(labels)
    has_corner = labels.startswith((",", ";", "\t", '""')) and rest[0] not in ",;\t"
    numbered = [name for name in names if re.fullmatch(r"\D+\d+", name)]
    # Other titles may have as many words by chance, and tell only if the column does count up.
    may_be_labels = numbered == names[1:] or (labels[:1] == " " and len(names) == columns)
    if body.counts[0] == columns and counts_up(body.values[:columns], least=2):
        rows, first = body.rows(1), body.values[0]
    elif (names and len(names) == columns and (has_corner or numbered == names)) or (
        may_be_labels and len(names) >= columns > 1 and counts_up(body.values[:: columns + 1], 2)
    ):
        rows, first = body, int(body.values[0] > 0)
    else:
        return body
    if (rows.counts != columns + 1).any():
        return body
    table = rows.rectangle()
    is_astray = table[:, 0] != first + np.arange(len(table))
    refuse_first(is_astray, rows.lines, "the first column numbers the rows, but not in order")
    return rows._replace(values=table[:, 1:].ravel(), counts=rows.counts - 1)
