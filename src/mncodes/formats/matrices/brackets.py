"""Matrices in brackets, as numpy, MATLAB, Sage, JSON and C write them. No program is evaluated."""

import re
from typing import NamedTuple

import numpy as np

from mncodes.formats.matrices.body import Places
from mncodes.formats.matrices.reading import MisfitError, first

# What may stand around the brackets, since it leaves the matrix as it is:
#     static int H[2][4] = {...};        H = np.array([...], dtype=int)        {"H": [...]}
_NAME = r"[ \t]*+(?:\{\s*+)?(?:[^\W\d][\w-]*+ +){0,5}[\"']?(?P<name>[^\W\d][\w.]*+)[\"']?"
_IS = r"[ \t]*(?:\[\w*\]){0,2}[ \t]*(?::=|=|<-|:)"
_CONVERSION = (
    r"(?:[\w.]{0,40}(?i:array|matrix|tensor|sparse|logical|double|int\d*)\(\s*+"
    r"(?:GF\(2\),\s*+)?(?:\d+,\s*+\d+,\s*+)?)"
)
_START = rf"\s*+(?P<conversions>{_CONVERSION}{{0,5}})(?:Bool|U?Int\d*)?(?=[\[{{])"
NAMED_OPENING = re.compile(rf"(?m)^{_NAME}{_IS}{_START}")
_OPENING = re.compile(_START)
_CLOSING = re.compile(r"(?:[\s,;)}]++|dtype\s*=\s*[\w.\"']++)*+")

_MOST_MATRICES = 1000
NO_PROGRAMS = "No program is evaluated: save the matrix itself"
_NOT_STRUCTURE = bytes(set(range(256)) - set(b"[];"))
_ONE_PAIR, _STACKED, _NESTED = map(
    re.compile, (rb"\[;*+\]", rb"(?:\[\];?)++", rb"\[(?:\[\];?)++\]")
)


class Literal(NamedTuple):
    name: str
    """Empty if it has none."""
    opening: str
    """The text before its first bracket."""
    text: str
    """From its first bracket to its last, all of them square."""
    line: int


def literals_in(text: str, line: int) -> list[Literal]:
    """The bracketed matrices that make up a body, which starts on `line`. No literal if it is bare."""
    opening = NAMED_OPENING.match(text) or _OPENING.match(text)
    literals: list[Literal] = []
    while opening:
        following = NAMED_OPENING.search(text, opening.end()) if "=" in text else None
        rest = text[opening.end() : following.start() if following else None]
        line += opening[0].count("\n")
        inside, bracket, after = rest.rpartition("]" if rest.startswith("[") else "}")
        if not bracket:
            raise MisfitError(line, "a bracket is never closed")
        if (stray := _CLOSING.match(after).end()) < len(after):  # type: ignore[union-attr]
            line += (inside + after[:stray]).count("\n")
            shown = after[stray : stray + 30].partition("\n")[0]
            raise MisfitError(
                line, f"{shown!r} follows the matrix, and may change it. {NO_PROGRAMS}"
            )
        name = opening.groupdict().get("name", "")
        if name in [literal.name for literal in literals] or len(literals) == _MOST_MATRICES:
            raise MisfitError(line, f"{name} is one assignment too many. {NO_PROGRAMS}")
        if opening["conversions"] and re.match(r"[^\[]*\]\s*,\s*\[", inside[1:]):
            raise MisfitError(line, f"a function is called with several lists. {NO_PROGRAMS}")
        square = (inside + bracket).replace("{", "[").replace("}", "]")
        literals.append(Literal(name, opening[0], square, line))
        line += rest.count("\n")
        opening = following
    return literals


def row_ends(data: bytes, starts: Places, line: int) -> Places:
    """Where the rows of a literal end. `starts` has the places of its numbers."""
    structure, letters = data.translate(None, _NOT_STRUCTURE), np.frombuffer(data, np.uint8)
    if _ONE_PAIR.fullmatch(structure):
        return np.flatnonzero(np.isin(letters, list(b"];\n")))
    is_nested = bool(_NESTED.fullmatch(structure))
    if not (is_nested or _STACKED.fullmatch(structure)):
        raise MisfitError(
            line, f"these brackets do not enclose the rows of one matrix. {NO_PROGRAMS}"
        )
    opened, closed = (np.flatnonzero(letters == bracket) for bracket in b"[]")
    depths = opened.searchsorted(starts) - closed.searchsorted(starts)
    if (stray := first(depths != 1 + is_nested)) is not None:
        line += data.count(b"\n", 0, starts[stray])
        raise MisfitError(line, "a number stands outside the brackets of the rows")
    return closed


def is_enclosed(data: bytes) -> bool:
    """Whether one pair of brackets encloses all rows."""
    return data.count(b"[") == 1 or bool(re.match(rb"\[\s*+\[", data))
