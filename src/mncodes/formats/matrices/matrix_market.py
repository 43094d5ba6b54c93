"""Matrix Market files, with comments of any usual kind."""

import io
import re
from typing import Any

import scipy.io

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import require_room, require_size
from mncodes.formats.matrices.alist import COMMENT
from mncodes.formats.matrices.binary_matrices import reading

_BANNER = re.compile(r"(?im)^[ \t]*%%?(matrixmarket[ \t].*)")
_NOT_A_NUMBER = re.compile(r"(?<!\S)(?![+-]?[0-9]+(\.[0-9]*)?([eE][+-]?[0-9]+)?(?!\S))\S+")


def is_matrix_market(text: str) -> bool:
    banner = _BANNER.search(text)
    return banner is not None and not COMMENT.sub("", text[: banner.start()]).strip()


def parse_matrix_market(text: str) -> Any:
    banner = re.sub("(?i)(unsigned-)?integer", "real", _BANNER.findall(text)[0])
    # Comments leave blank lines, so that messages name the right line.
    body = COMMENT.sub("", text).rstrip()
    # scipy reads as much of a number as fits, so that 1.5 or 1,5 would pass for 1.
    if stray := _NOT_A_NUMBER.search(body):
        line = body.count("\n", 0, stray.start()) + 1
        raise InputError(f"line {line}: expected a number, not {stray[0][:20]!r}")
    data = f"%%MatrixMarket {banner.split(maxsplit=1)[-1]}{body}\n".encode()
    with reading("a Matrix Market file"):
        rows, columns, entries, *_ = scipy.io.mminfo(io.BytesIO(data))
        require_size(rows, columns, entries)
        if entries > len(data):
            raise InputError(
                f"the header promises {entries:,} entries, more than the file can hold"
            )
        require_room(rows, columns, entries)
        if not rows * columns:
            raise InputError("the matrix has no rows or no columns")
        return scipy.io.mmread(io.BytesIO(data))
