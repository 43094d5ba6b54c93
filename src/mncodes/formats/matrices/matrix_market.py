"""Matrix Market files, with comments of any usual kind."""

import io
import re

import scipy.io

from mncodes.formats.matrices import head
from mncodes.formats.matrices.binary import reading
from mncodes.formats.matrices.reading import MisfitError, require_within_limits
from mncodes.formats.matrices.table import Table

_BANNER = re.compile(r"(?i)%[ \t]*matrixmarket[ \t]+(.*)")
_SEARCHED = 10**6
"""Characters within which the banner must stand."""
_SIZES = re.compile(r"(?m)^[ \t]*[^\s#%/].*")
_INDEX = r"\d++"
_VALUE = r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"


def is_matrix_market(text: str) -> bool:
    return bool(_BANNER.search(text, 0, _SEARCHED))


def table_in(text: str) -> Table:
    banner = _BANNER.search(text)
    assert banner
    head.require_only_titles(text[: banner.start()])
    top = head.line_at(text, banner.start())
    sizes = _SIZES.search(text, banner.end())
    if not sizes:
        raise MisfitError(top, "no sizes follow Matrix Market's banner")
    line = head.line_at(text, sizes.start())
    head.require_binary_field(head.head_of(text, line - 1))
    # scipy would read an integer 1.5 as 1.
    kind = re.sub("(?i)(unsigned-)?integer", "real", banner[1].strip(",; \t"))
    # Titles and comments leave blank lines, so that scipy names the right line.
    start = "%%MatrixMarket " + kind + "\n" * (line - 1) + head.without_comments(sizes[0]) + "\n"
    entries = head.without_comments(text[sizes.end() + 1 :]).rstrip("\x1a \t\n")
    if "D" in entries or "d" in entries:  # Fortran's exponent of double precision
        entries = re.sub(r"(?<=[\d.])[dD](?=[-+\d])", "e", entries)
    with reading("a Matrix Market file"):
        rows, columns, count, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(start.encode()))
        if not rows * columns or (symmetry != "general" and rows != columns):
            raise MisfitError(line, f"a {symmetry} matrix cannot be {rows} × {columns}")
        if field == "complex":
            raise MisfitError(top, "it declares complex entries, and only binary codes are read")
        require_within_limits(rows, columns, count)
        if layout == "array" and symmetry != "general":
            count = rows * (rows + 1) // 2
        cells = [_INDEX] * (2 if layout == "coordinate" else 0) + [_VALUE] * (field != "pattern")
        data = f"{entries}\n".encode()
        _require_entries(data, cells, count, line)
        return Table(scipy.io.mmread(io.BytesIO(start.encode() + data)))


def _require_entries(data: bytes, cells: list[str], count: int, size_line: int) -> None:
    """scipy reads what it expects from the start of each line, and skips the rest."""
    entry = (r"[ \t]*+" + r"[ \t]++".join(cells) + r"[ \t]*+\n").encode()
    top = data[: data.index(b"\n") + 1]
    # Most files have lines that differ only in their digits, which is quick to see.
    shapes, shape = (lines.translate(None, b"0123456789") for lines in (data, top))
    if re.fullmatch(entry, top) and len(shapes) == count * len(shape) and shapes == count * shape:
        return
    good = re.match(rb"(?:%b|[ \t]*+\n)*+" % entry, data).end()  # type: ignore[union-attr]
    if good < len(data):
        shown = data[good : good + 40].partition(b"\n")[0].decode(errors="replace")
        line = size_line + 1 + data.count(b"\n", 0, good)
        raise MisfitError(line, f"expected {len(cells)} numbers, as the banner says, not {shown!r}")
    found = len(data.split()) // len(cells)
    if found != count:
        raise MisfitError(size_line, f"it promises {count:,} entries, but {found:,} follow")
