"""A matrix in brackets, as numpy, MATLAB, Sage, JSON and C write it. No program is evaluated."""

import re

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError

NO_PROGRAMS = "No program is evaluated: the file must hold the one matrix, written out"

# What may stand around the brackets, since it leaves the matrix as it is:
#     static int H[2][4] = {...};        H = np.array([...], dtype=int)        {"H": [...]}
_NAME = r"(?:\{\s*+)?(?:[^\W\d][\w-]*+ +){0,5}[\"']?(?P<name>[^\W\d][\w.]*+)[\"']?(?:\[\w*\]){0,2}"
_CONVERSION = r"[\w.]{0,40}(?i:array|matrix|tensor|sparse|logical|double|int\d*)\(\s*+"
_ARGUMENTS = r"(?:GF\(2\),\s*+)?(?:\d+,\s*+\d+,\s*+)?"
OPENING = re.compile(
    rf"\s*+(?:{_NAME}[ \t]*(?::?=|:)\s*+)?(?P<calls>(?:{_CONVERSION}{_ARGUMENTS}){{0,5}})(?=[\[{{])"
)
_CLOSING = re.compile(r"(?:[\s,;)}]++|dtype\s*=\s*[\w.\"']++)*+")
_NOT_STRUCTURE = bytes(set(range(256)) - set(b"[];"))


def inside(text: str, opening: re.Match[str], line: int) -> str:
    """The text from its first bracket to its last, all of them square. `line` is the first's."""
    rest = text[opening.end() :]
    end = re.split("[=']", rest, maxsplit=1)[0].rfind("]" if rest[0] == "[" else "}") + 1
    if not end:
        raise InputError(f"line {line}: a bracket is never closed")
    if stray := rest[_CLOSING.match(rest, end).end() :]:  # type: ignore[union-attr]
        line += rest.count("\n", 0, len(rest) - len(stray))
        shown = stray[:30].partition("\n")[0]
        raise InputError(f"line {line}: {shown!r} follows the matrix. {NO_PROGRAMS}")
    if opening["calls"] and re.match(r"\[[^\[\]]*+\]\s*,\s*\[", rest):
        raise InputError(f"line {line}: a function is called with several lists. {NO_PROGRAMS}")
    is_flat = rest.count(rest[0], 0, end) == 1 and ";" not in rest[:end]
    if is_flat and (rest[0] == "{" or re.search(r",[ \t]*\n\s*[-\w]", rest[:end])):
        raise InputError(f"line {line}: a flat list does not show where its rows end")
    return rest[:end].replace("{", "[").replace("}", "]")


def row_ends(data: bytes, starts: NDArray, line: int) -> NDArray[np.intp]:
    """Where the rows end, in one pair of brackets or in a pair each. Numbers begin at `starts`."""
    structure, letters = data.translate(None, _NOT_STRUCTURE), np.frombuffer(data, np.uint8)
    if re.fullmatch(rb"\[;*+\]", structure):
        return np.flatnonzero(np.isin(letters, list(b"];\n")))
    is_nested = structure.startswith(b"[[")
    if re.fullmatch(rb"\[(?:\[\];?)++\]" if is_nested else rb"(?:\[\];?)++", structure):
        opened, closed = (np.flatnonzero(letters == bracket) for bracket in b"[]")
        if (opened.searchsorted(starts) - closed.searchsorted(starts) == 1 + is_nested).all():
            return closed
    raise InputError(f"line {line}: these brackets do not enclose the rows of one matrix")
