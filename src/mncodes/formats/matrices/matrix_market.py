"""Matrix Market files, with comments of any usual kind."""

import io
import re
from typing import Any

import scipy.io

from mncodes.basics.errors import InputError
from mncodes.formats.matrices import head
from mncodes.formats.matrices.binary import reading
from mncodes.formats.matrices.reading import require_limits

_BANNER = re.compile(r"(?i)%[ \t]*matrixmarket[ \t]+(.*)")
_PART_OF_A_BANNER = re.compile(r"(?i)%%matrix|%.{0,20}matrix (coordinate|array) \w+ (gen|sym)")
_SIZES = re.compile(r"(?m)^[ \t]*[^\s#%/].*")
_SEARCHED = 10**6
"""Characters within which the banner must stand."""
_INDEX, _VALUE = r"\d++", r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[eE][+-]?\d++)?"


def variables_in(text: str) -> dict[str, Any]:
    if not (banner := _BANNER.search(text, 0, _SEARCHED) or _PART_OF_A_BANNER.search(text, 0, 999)):
        return {}
    if banner.re is not _BANNER or not (sizes := _SIZES.search(text, banner.end())):
        raise InputError(f"line {head.line_at(text, banner.start())}: a damaged Matrix Market head")
    head.require_only_titles(text[: banner.start()])
    head.require_binary(text[: min(sizes.start(), _SEARCHED)])
    line = head.line_at(text, sizes.start())
    kind = re.sub("(?i)(unsigned-)?integer", "real", banner[1])  # or scipy would read 1.5 as 1
    # Titles and comments leave blank lines, so that scipy names the right line.
    top = f"%%MatrixMarket {kind}" + "\n" * (line - 1) + head.without_comments(sizes[0]) + "\n"
    entries = head.without_comments(text[sizes.end() + 1 :])
    entries += "" if entries.endswith("\n") else "\n"
    data = entries.replace("D", "e").replace("d", "e").encode()  # as Fortran writes 1.0D+00
    with reading("a Matrix Market file"):
        rows, columns, count, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(top.encode()))
        if not rows * columns or (symmetry != "general" and rows != columns):
            raise InputError(f"line {line}: a {symmetry} matrix cannot be {rows} × {columns}")
        require_limits(rows, columns, count)
        if layout == "array" and symmetry != "general":
            count = rows * (rows + (-1 if symmetry == "skew-symmetric" else 1)) // 2
        values = {"pattern": 0, "complex": 2}.get(field, 1)
        _require_entries(
            data, [_INDEX] * (2 if layout == "coordinate" else 0) + [_VALUE] * values, count, line
        )
        return {"": scipy.io.mmread(io.BytesIO(top.encode() + data))}


def _require_entries(data: bytes, cells: list[str], count: int, line: int) -> None:
    """scipy reads what it expects from the start of each line, and skips the rest."""
    entry = (r"[ \t]*+" + r"[ \t]++".join(cells) + r"[ \t]*+\n").encode()
    first = data[: data.index(b"\n") + 1]
    # In most files the lines differ only in their digits, which is quick to see.
    shapes, shape = (lines.translate(None, b"0123456789") for lines in (data, first))
    size = count * len(shape)
    are_alike = size <= len(shapes) and shapes.startswith(count * shape)
    if are_alike and re.fullmatch(entry, first) and not shapes[size:].strip(b"\n"):
        return
    good = re.match(rb"(?:%b|[ \t]*+\n)*+" % entry, data).end()  # type: ignore[union-attr]
    if good < len(data):
        line += 1 + data.count(b"\n", 0, good)
        raise InputError(f"line {line}: expected {len(cells)} numbers, as the banner says")
    if (found := len(data.split()) // len(cells)) != count:
        raise InputError(f"line {line}: it promises {count} entries, but {found} follow")
