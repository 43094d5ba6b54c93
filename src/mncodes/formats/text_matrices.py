"""Matrices in text: which format a file has, and dense and quasi-cyclic tables."""

import re
from typing import NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.codes.matrix import as_binary_matrix, from_entries, require_room
from mncodes.formats.alist import COMMENT, parse_alist

FORMATS = (
    "alist, Matrix Market, a quasi-cyclic table of shifts, dense text or CSV, .npy, .npz, "
    "MATLAB's .mat and Neal's .pchk, any of them gzipped"
)

_WHOLE = re.compile(r"[+-]?\d{1,10}", re.ASCII)
_NUMBER = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_WORDS = {"-": "-1", "true": "1", "false": "0"}


class MatrixFile(NamedTuple):
    H: scipy.sparse.csr_array
    is_oriented: bool = True
    """Whether the format says which side the bits are."""
    lifting: int | None = None
    """The block size of a quasi-cyclic matrix."""
    punctured: tuple[int, ...] = ()
    """The columns that the file marks as not sent."""
    notes: tuple[str, ...] = ()
    """Each caveat about which code was read, in the words of its warning."""


Line = tuple[int, list[str]]
"""A line's number, and its cells."""


def parse_text(text: str, lifting: int | None) -> MatrixFile:
    lines, notes = _without_numbering(_lines(text))
    found = _parse_lines(text, lines, lifting)
    return found._replace(notes=notes + found.notes)


def _parse_lines(text: str, lines: list[Line], lifting: int | None) -> MatrixFile:
    if not lines:
        raise InputError(f"line 1: holds no matrix. The formats are {FORMATS}")
    first, widths = lines[0][1], {len(cells) for _, cells in lines}
    is_table = len(widths) == 1 and all(_NUMBER.fullmatch(c) for _, cells in lines for c in cells)
    has_header = len(first) == 3 and all(map(_WHOLE.fullmatch, first)) and max(map(int, first)) > 1
    if has_header and _fits_its_header(lines):
        return _with_header(lines, lifting)
    if is_table and lifting:
        return _lifted(_numbers(lines), lifting, warn_of_wrapping=True)
    if has_header and len(lines) > 1 and len(lines[1][1]) == 2 and int(first[2]) > 2:
        raise InputError(f"line {lines[0][0]}: this alist is over GF({first[2]}), not binary")
    if is_table and np.isin(table := _numbers(lines), (0, 1)).all():
        return MatrixFile(as_binary_matrix(table))
    if widths == {1} and all(re.fullmatch("[01]{2,}", cells[0]) for _, cells in lines):
        return MatrixFile(as_binary_matrix(_numbers([(n, list(cells[0])) for n, cells in lines])))
    try:
        return MatrixFile(parse_alist(text), is_oriented=False)
    except InputError:
        if is_table and len(lines) > 1 and len(first) > 2:
            raise InputError(
                f"line {lines[0][0]}: a table with entries other than 0 and 1. If they are the "
                "shifts of a quasi-cyclic code, give its block size as lifting"
            ) from None
        if len(first) == 2 and all(map(_WHOLE.fullmatch, first)):
            raise
    if not _is_heading(first) and len(first) > 3:
        _numbers(lines)  # names the line at which a table goes wrong
    raise InputError(f"line {lines[0][0]}: not a matrix in any of the formats: {FORMATS}")


def _lines(text: str) -> list[Line]:
    """As spreadsheets, numpy and MATLAB write them, less any title, labels and empty cells."""
    if broken := re.search(r"#(DIV/0!|N/A|NAME\?|NULL!|NUM!|REF!|VALUE!)", text):
        line_number = text.count("\n", 0, broken.start()) + 1
        raise InputError(f"line {line_number}: a cell holds the error {broken[0]}")
    text = re.sub("[\"']", "", COMMENT.sub("", text)).replace("\u2212", "-")
    if "[" in text:
        inside = text[text.index("[") :].rpartition("]")[0]
        text = re.sub(
            r"[;\]]", "\n", inside if inside.count("[") == 1 else inside.replace("\n", " ")
        )
    lines = []
    for number, line in enumerate(text.replace("[", " ").split("\n"), 1):
        if re.fullmatch(r"\s*(-?\d+,0+([;\s]+|$))+[;\s]*", line) and len(line.split(",")) > 2:
            line = line.replace(",", ".")
        if re.search(r"\d *([,;\t]) *\1[ ,;\t]*-?\d", line.replace("\t\t", " ")):
            raise InputError(f"line {number}: a cell is empty; write 0, or -1 for an empty block")
        if cells := [_WORDS.get(c.lower(), c) for c in re.split(r"[\s,;|]+", line) if c]:
            lines.append((number, cells))
    while len(lines) > 1 and _is_heading(lines[0][1]):
        del lines[0]
    return lines


def _without_numbering(lines: list[Line]) -> tuple[list[Line], tuple[str, ...]]:
    """pandas numbers the columns, and the rows too."""
    if (
        len(lines) > 1
        and len(lines[0][1]) > 3
        and lines[0][1] == list(map(str, range(len(lines[0][1]))))
    ):
        below = [cells[1:] if len(cells) > len(lines[0][1]) else cells for _, cells in lines[1:]]
        if all(cell in ("0", "1", "0.0", "1.0") for cells in below for cell in cells):
            rest = [(number, cells) for (number, _), cells in zip(lines[1:], below, strict=True)]
            return rest, ("the first line was taken for the columns' numbers",)
    return lines, ()


def _is_heading(cells: list[str]) -> bool:
    return 2 * sum(not _NUMBER.fullmatch(cell) for cell in cells) > len(cells)


def _numbers(lines: list[Line]) -> NDArray[np.float64]:
    width = len(lines[0][1])
    for number, cells in lines:
        if len(cells) != width:
            raise InputError(f"line {number}: {len(cells)} entries, where others have {width}")
        for cell in set(cells):
            if not _NUMBER.fullmatch(cell):
                raise InputError(f"line {number}: expected a number, not {cell[:20]!r}")
    return np.array([cells for _, cells in lines], np.float64)


def _fits_its_header(lines: list[Line]) -> bool:
    columns, rows, size = map(int, lines[0][1])
    is_complete = len(lines) - 1 in (rows, rows + 1) and min(rows, size) > 0
    return is_complete and all(len(cells) == columns for _, cells in lines[1:])


def _with_header(lines: list[Line], lifting: int | None) -> MatrixFile:
    """Block columns, block rows and block size; the shifts; and perhaps which are sent."""
    _, rows, size = map(int, lines[0][1])
    if lifting not in (None, size):
        raise InputError(f"line {lines[0][0]}: the block size is {size}, but lifting is {lifting}")
    table = _numbers(lines[1:])
    found, marks = _lifted(table[:rows], size, warn_of_wrapping=False), table[rows:].ravel()
    if not np.isin(marks, (0, 1)).all():
        raise InputError(f"line {lines[-1][0]}: mark each block column as sent (1) or not (0)")
    return found._replace(punctured=tuple(np.flatnonzero(np.repeat(marks == 0, size)).tolist()))


def _lifted(shifts: NDArray[np.float64], size: int, warn_of_wrapping: bool) -> MatrixFile:
    """Row i of a block with shift s has its one in column (i + s) mod size."""
    for wrong in shifts[(shifts < -1) | (shifts > 1e10) | (shifts != np.round(shifts))][:1]:
        raise InputError(f"a shift must be a whole number, or -1 for an empty block, not {wrong:g}")
    block_rows, block_columns = np.nonzero(shifts >= 0)
    shape = (shifts.shape[0] * size, shifts.shape[1] * size)
    require_room(*shape, block_rows.size * size)
    wrapped = f"shifts of {size} or more are taken modulo it, as in 5G; WiMAX scales them instead"
    notes = (wrapped,) if warn_of_wrapping and shifts.max() >= size else ()
    within, own = np.arange(size), shifts[block_rows, block_columns].astype(np.int64)
    rows = block_rows[:, None] * size + within
    columns = block_columns[:, None] * size + (within + own[:, None]) % size
    return MatrixFile(from_entries(rows.ravel(), columns.ravel(), shape), lifting=size, notes=notes)
