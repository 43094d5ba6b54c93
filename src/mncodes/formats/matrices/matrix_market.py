"""Matrix Market files, with comments of any usual kind."""

import io
import re

import scipy.io

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import require_room, require_size
from mncodes.formats.matrices.alist import COMMENT
from mncodes.formats.matrices.binary_matrices import reading
from mncodes.formats.matrices.text_cells import TextLine, numbered_lines
from mncodes.formats.matrices.titles import notes_on_lines_above
from mncodes.formats.stored import Table

_BANNER = re.compile(r"(?im)^[ \t]*%%?(matrixmarket[ \t].*)")
_NOT_A_NUMBER = re.compile(r"(?<!\S)(?![+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?(?!\S))\S+")


def is_matrix_market(text: str) -> bool:
    return bool(_BANNER.search(text))


def parse_matrix_market(text: str) -> Table:
    above, banner, below = _BANNER.split(text, maxsplit=1)
    banner = re.sub("(?i)(unsigned-)?integer", "real", banner)
    titles = numbered_lines(COMMENT.sub("", above))
    # Titles and comments leave blank lines, so that messages name the right line.
    body = "\n" * above.count("\n") + COMMENT.sub("", below).rstrip()
    # scipy reads as much of a number as fits, so that 1.5 or 1,5 would pass for 1.
    if stray := _NOT_A_NUMBER.search(body):
        line = body.count("\n", 0, stray.start()) + 1
        raise InputError(f"line {line}: expected a number, not {stray[0][:20]!r}")
    data = f"%%MatrixMarket {banner.split(maxsplit=1)[-1]}{body}\n".encode()
    with reading("a Matrix Market file"):
        rows, columns, entries, layout, field, symmetry = scipy.io.mminfo(io.BytesIO(data))
        require_size(rows, columns, entries)
        if entries > len(data):
            raise InputError(
                f"the header promises {entries:,} entries, more than the file can hold"
            )
        require_room(rows, columns, entries)
        if not rows * columns:
            raise InputError("the matrix has no rows or no columns")
        matrix = scipy.io.mmread(io.BytesIO(data))
    (top, _), *lines = [line for line in numbered_lines(body) if line[1].strip()]
    if layout == "array" and symmetry == "symmetric" and len(lines) != rows * (rows + 1) // 2:
        raise InputError(f"line {top}: {len(lines)} entries do not fill half of this matrix")
    notes = notes_on_lines_above(titles, row=[]) + _notes_on_entries(lines, layout, field)
    return Table(matrix, notes=notes)


def _notes_on_entries(lines: list[TextLine], layout: str, field: str) -> tuple[str, ...]:
    """scipy reads what it expects from the start of a line, and skips the rest."""
    indices = 2 if layout == "coordinate" else 0
    values = {"pattern": 0, "complex": 2}.get(field, 1)
    entry = re.compile(rf"\s*(\+?\d+(\s+|$)){{{indices}}}(\S+(\s+|$)){{{values}}}")
    for number, text in lines:
        if not entry.fullmatch(text):
            return (
                f"line {number}: only the start of {text.strip()[:40]!r} was read, since the "
                f"banner promises {indices} indices and {values} value(s) on each line",
            )
    return ()
