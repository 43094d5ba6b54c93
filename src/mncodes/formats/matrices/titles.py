"""Whether a line above a matrix is a title, or may be a damaged part of the matrix."""

import re
from itertools import groupby

from mncodes.formats.matrices.text_cells import TextLine, cells_in, is_entry

_RULER = re.compile(r"[-=_*~+:]{3,}")
_LETTER_UNLIKE_A_DIGIT = re.compile(r"[^\W\d_lIoO]")
_WORD_OR_EQUATION = re.compile(r"[^\W\d_]{2}|=")
_LABEL = re.compile(r"[^\W\d_]\D*\d{0,4}\W*")
_ASIDE = re.compile(r"\[[^\[\]]*\]|\([^()]*\)")
"""Such as the citation [1], or the sizes (7, 4)."""
_ANOTHER_MATRIX = re.compile(r"=[\s\w.(]*\[|[:(]\s*\[+\s*-?\d+[\s,]+-?\d|\[([^\]\d]*\d+\b){4}")
"""Brackets that are given a name, or hold more than a code's [n, k, d]."""


def is_mostly_text(cells: list[str]) -> bool:
    return 2 * sum(not is_entry(cell) for cell in cells) > len(cells)


def notes_on_lines_above(lines: list[TextLine], row: list[str]) -> tuple[str, ...]:
    """A note that names those which are no titles.

    `row` has the cells of one of the matrix's rows, or none if a header marks where they start.
    """
    doubtful = [(number, text) for number, text in lines if not _is_title(text, row)]
    if not doubtful:
        return ()
    (number, text), others = doubtful[0], len(doubtful) - 1
    more = f", as were {others} more up to line {doubtful[-1][0]}" if others else ""
    return (
        f"line {number} ({text.strip()[:40]!r}) was left out{more}. If it belongs to the matrix, "
        "mend it; if it is a title, start it with #",
    )


def _is_title(text: str, row: list[str]) -> bool:
    """Words, column labels, a ruler or nothing; and not in the shape of a `row`."""
    if all(map(_RULER.fullmatch, cells_in(text))):
        return True
    words = _ASIDE.sub(" ", text)
    cells = cells_in(words)
    if _ANOTHER_MATRIX.search(text) or not _LETTER_UNLIKE_A_DIGIT.search(words):
        return False
    if not is_mostly_text(cells) or _resembles(cells, row):
        return False
    return bool(_WORD_OR_EQUATION.search(words)) or all(map(_LABEL.fullmatch, cells))


def _resembles(cells: list[str], row: list[str]) -> bool:
    if len(row) == 1:  # a string of digits
        return any(len(cell) == len(row[0]) and re.search("[01]", cell) for cell in cells)
    if len(cells) == len(row):  # labels would all differ, and none would be a number
        return len(set(cells)) < len(cells) or any(map(is_entry, cells))
    runs = [len(list(run)) for are_numbers, run in groupby(cells, is_entry) if are_numbers]
    return max(runs, default=0) >= (2 if len(row) == 2 else 3)
