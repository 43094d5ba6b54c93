"""The body of a text as rows of whole numbers, whatever parts them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from mncodes.formats.matrices.reading import MisfitError, first

SEPARATORS = " \t,;|\"'\f\v\x1a\x1c\x1d\x1e\x1f"
"""They part numbers. The control characters are white space, and the end of an old DOS file."""

FIRST_SUM = -(10**17)
"""A cell such as 0+3 has the value FIRST_SUM − its index in `Body.sums`."""

_TO_BLANKS = bytes.maketrans(f"{SEPARATORS}\n".encode(), b" " * (len(SEPARATORS) + 1))
_CHUNK = 2**16
"""Bytes. np.loadtxt is four times as fast on a line that stays in the processor's cache."""
_MOST_SUMS = 10**5
_SUM = re.compile(r"(?<![\w.+-])\d{1,9}(?:(?:\+| +\+ +)\d{1,9}){1,99}(?![\w.+-])")
_LONE_DASH = re.compile(rf"-(?<![^{SEPARATORS}\n\[{{]-)(?![^{SEPARATORS}\n\]}}])")
_OTHER_COMMA = re.compile(r',(?!0+([eE]\+?0+)?(?![^\s;"]))')
_DECIMAL_COMMA = re.compile(r',[0eE+]+"?[ ;\t]+"?-?\d')
_SIZE_LINE = re.compile(rf"[{SEPARATORS}]*\d+[{SEPARATORS}]+\d+[{SEPARATORS}]*\n")
_DIGIT_STRING = re.compile(rf"[{SEPARATORS}\n]*[01]{{2,}}+[{SEPARATORS}]*(\n|$)")
_NOT_DIGIT_STRINGS = re.compile(rf"[01][{SEPARATORS}]+[01]|[^01{SEPARATORS}\n]")

Places = NDArray[np.intp]


@dataclass(frozen=True)
class Body:
    values: NDArray[np.int64]
    """Every number, in order."""
    counts: NDArray[np.intp]
    """How many of them each row has. Blank lines are no rows."""
    lines: NDArray[np.intp]
    """The line on which each row starts."""
    sums: list[list[int]] = field(default_factory=list)
    is_enclosed: bool = False
    """Whether one pair of brackets holds all rows."""
    head: str = ""
    """The titles and comments above it."""
    text: str = ""
    """The whole file."""

    def row(self, index: int) -> list[int]:
        start = self.counts[:index].sum()
        return self.values[start : start + self.counts[index]].tolist()

    def below(self, rows: int) -> "Body":
        values = self.values[self.counts[:rows].sum() :]
        return replace(self, values=values, counts=self.counts[rows:], lines=self.lines[rows:])

    def line_of(self, index: int) -> int:
        """The line of a value; or the last line, for an index beyond them."""
        return int(self.lines[np.searchsorted(self.counts[:-1].cumsum(), index, side="right")])

    def is_rectangle(self) -> bool:
        return bool((self.counts == self.counts[0]).all())

    def rectangle(self, width: int | None = None) -> NDArray[np.int64]:
        """The rows as one array, if all have this `width`, or else that of most of them."""
        width = width or int(
            np.partition(self.counts, len(self.counts) // 2)[len(self.counts) // 2]
        )
        if (odd := first(self.counts != width)) is not None:
            cause = f"{self.counts[odd]:,} numbers, where {width:,} are expected"
            raise MisfitError(self.lines[odd], cause)
        return self.values.reshape(-1, width)


def counts_up(numbers: NDArray[np.int64], least: int) -> bool:
    """Whether there are at least so many, and they count from 0 or from 1."""
    return len(numbers) >= least and numbers[0] in (0, 1) and bool((np.diff(numbers) == 1).all())


def respelt(text: str, in_brackets: bool) -> tuple[bytes, list[list[int]]]:
    """The text with each cell as a plain number, line for line; and the terms of its sums.

    The tests for single characters are far faster than the searches that they spare.
    """
    sums: list[list[int]] = []

    def stand_in(found: re.Match[str]) -> str:
        sums.append([int(term) for term in found[0].split("+")])
        return str(FIRST_SUM - (len(sums) - 1))

    if "+" in text and "." not in text:
        text = _SUM.sub(stand_in, text, count=_MOST_SUMS)
    if "-" in text:
        text = _LONE_DASH.sub("-1", text)
    if any(letter in text for letter in "uUsS"):
        for word, digit in (("true", "1"), ("false", "0")):
            text = re.sub(rf"(?i)\b{word}\b", digit, text)
    if in_brackets:
        return text.encode(), sums
    if "," in text and not _OTHER_COMMA.search(text) and _DECIMAL_COMMA.search(text):
        text = text.replace(",", ".")
    top = sizes.end() if (sizes := _SIZE_LINE.match(text)) else 0
    if _DIGIT_STRING.match(text, top) and not _NOT_DIGIT_STRINGS.search(text, top):
        text = text[:top] + text[top:].replace("0", "0 ").replace("1", "1 ")
    return text.encode(), sums


def numbers_in(data: bytes, line: int) -> tuple[NDArray[np.int64], Places]:
    """Every number of a text that starts on this `line`, and the place where each starts."""
    spaced = data.translate(_TO_BLANKS)
    is_filled = np.frombuffer(spaced, np.uint8) != ord(" ")
    is_filled[1:] &= ~is_filled[:-1]
    starts = np.flatnonzero(is_filled)
    values, done = np.empty(starts.size, np.int64), 0
    for chunk in _chunks(spaced):
        numbers = _whole_numbers(chunk)
        if numbers is None:
            cells = chunk.split()
            index = next(n for n, cell in enumerate(cells) if _whole_numbers(cell) is None)
            shown = cells[index][:20].decode(errors="replace")
            line += data.count(b"\n", 0, starts[done + index])
            raise MisfitError(line, f"expected a whole number, not {shown!r}")
        values[done : done + len(numbers)] = numbers
        done += len(numbers)
    return values, starts


def _chunks(spaced: bytes) -> Iterator[bytes]:
    """Pieces that start and end with a cell."""
    start = 0
    while start < len(spaced):
        blank = spaced.find(b" ", start + _CHUNK)
        end = len(spaced) if blank < 0 else blank
        if chunk := spaced[start:end].strip(b" "):
            yield chunk
        start = end


def _whole_numbers(cells: bytes) -> NDArray | None:
    are_floats = any(mark in cells for mark in b".eE")
    try:
        numbers = np.loadtxt(
            [cells], float if are_floats else np.int64, comments=None, ndmin=1, encoding="ascii"
        )
    except ValueError:
        return None
    if are_floats and not ((numbers == np.round(numbers)) & (abs(numbers) < 2**53)).all():
        return None
    return numbers
