"""Matrices in text that does not name its format: which format it has."""

import re
from contextlib import suppress

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.alist import parse_alist
from mncodes.formats.matrices.index_pairs import parse_index_pairs
from mncodes.formats.matrices.row_lists import row_lists_in
from mncodes.formats.matrices.shift_tables import fits_its_header, lift_by_header
from mncodes.formats.matrices.text_cells import (
    Line,
    table_fault,
    table_in,
    whole_numbers,
    with_digits_apart,
)
from mncodes.formats.matrices.text_lines import split_lines
from mncodes.formats.stored import FORMATS, UNKNOWN_FORMAT, MatrixFile, Table

_NAME_IN_A_COMMENT = re.compile(r"(?m)^[ \t]*(?:#|%|//)[ \t]*([GH]\w?)(?: matrix)?[ \t=:]*$")
_PART_OF_A_BANNER = re.compile(r"(?i)%%matrix|%.*matrix (coordinate|array) (real|integer|pattern)")
_SHORTEST_WRAPPED_LINE = 8


def parse_text(text: str, lifting: int | None, is_base: bool = False) -> MatrixFile | Table:
    """Where two formats fit, `lifting` speaks for shifts and `is_base` for edge counts."""
    lines, notes, notes_on_shape = split_lines(text)
    if not lines:
        raise InputError(f"line 1: holds no matrix. The formats are {FORMATS}")
    found = _parse_lines(text, with_digits_apart(lines), lifting, is_base)
    if isinstance(found, Table) and found.line == lines[0][0]:
        notes += notes_on_shape
    names = list(dict.fromkeys(_NAME_IN_A_COMMENT.findall(text)))
    if isinstance(found, Table) and len(names) > 1:
        notes += (f"comments name {' and '.join(names)}, but all rows were read as one matrix",)
    if banner := _PART_OF_A_BANNER.search(text):
        line = text.count("\n", 0, banner.start()) + 1
        notes += (f"line {line} was taken for a comment; mend it if it is Matrix Market's banner",)
    return found._replace(notes=notes + found.notes)


def _parse_lines(
    text: str, lines: list[Line], lifting: int | None, is_base: bool
) -> MatrixFile | Table:
    table = None if table_fault(lines) else table_in(lines)
    if table and table.entries.max() <= 1 and not table.further_shifts:
        return table
    has_header = fits_its_header(lines)
    if not has_header:
        with suppress(InputError):
            return MatrixFile(parse_alist(text), is_oriented=False)
    if not (table and lifting) and (pairs := parse_index_pairs(lines)):
        return pairs
    if has_header:
        if table and is_base and len(lines) == 2:
            return table._replace(notes=(f"line {lines[0][0]} was taken for a row, not a header",))
        if not (table and _header_is_a_row(table, lifting)):
            return lift_by_header(lines, lifting)
    if lists := row_lists_in(lines):
        if table and (lifting or is_base) and not lists.are_certain():
            doubt = f"line {lines[0][0]} was taken for a row, but may be the sizes of row lists"
            return table._replace(notes=(doubt,))
        return lists.as_matrix()
    if sized := _below_size_line(lines):
        return sized
    if table and (lifting or is_base):
        return table
    if _starts_like_an_alist(lines):
        parse_alist(text)  # names the line at which it goes wrong
    if table:
        return table
    raise InputError(_why_unknown(lines))


def _header_is_a_row(table: Table, lifting: int | None) -> bool:
    """Three shifts may happen to fit as a header with the rows first, but not its block size."""
    first, _, size = table.entries[0]
    return first != 3 and (lifting not in (None, size) or table.entries[1:].max() >= size)


def _below_size_line(lines: list[Line]) -> Table | None:
    """A table below its numbers of rows and columns, in either order."""
    sizes, below = whole_numbers(lines[0][1]), with_digits_apart(lines[1:])
    # Two columns would make the sizes one more row, or the start of an alist.
    if len(sizes) != 2 or not below or len(below[0][1]) <= 2 or table_fault(below):
        return None
    rows, columns = len(below), len(below[0][1])
    if sorted(sizes) != sorted((rows, columns)):
        raise InputError(
            f"line {lines[0][0]}: {sizes[0]} and {sizes[1]} are not the sizes of the {rows} × "
            f"{columns} table below, so this is {UNKNOWN_FORMAT}"
        )
    return table_in(below)


def _starts_like_an_alist(lines: list[Line]) -> bool:
    """Two sizes, two largest weights, and then weights or the file's end."""
    if len(lines) < 2:
        return False
    sizes, largest = whole_numbers(lines[0][1]), whole_numbers(lines[1][1])
    if len(sizes) != 2 or len(largest) != 2 or max(largest) > max(sizes):
        return False
    weights = lines[2][1] if len(lines) > 2 else []
    if len(weights) > 2 and len(weights) in sizes:
        return True
    may_be_cut = len(lines) <= 3 or len(weights) >= _SHORTEST_WRAPPED_LINE
    return may_be_cut and max(sizes) > 9 and max(whole_numbers(weights), default=0) <= max(largest)


def _why_unknown(lines: list[Line]) -> str:
    top, header = lines[0][0], whole_numbers(lines[0][1])
    if len(header) == 3 and len(lines) > 1:
        if header[2] > 2 and _starts_like_a_nonbinary_alist(lines):
            return f"line {top}: this alist is over GF({header[2]}), not binary"
        rows, columns = len(lines) - 1, len(lines[1][1])
        if columns != 3 and columns in header[:2]:
            fault = table_fault(lines[1:]) or (
                f"line {top}: as a header, it does not fit the {rows} × {columns} table below"
            )
            return f"{fault}, so this is {UNKNOWN_FORMAT}"
    return f"{table_fault(lines)}, so this is {UNKNOWN_FORMAT}"


def _starts_like_a_nonbinary_alist(lines: list[Line]) -> bool:
    """After the two largest weights come the weights of each side."""
    sizes = whole_numbers(lines[0][1])[:2]
    return [len(cells) for _, cells in lines[1:4]] == [2, *sizes]
