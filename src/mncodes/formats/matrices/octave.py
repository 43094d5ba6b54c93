"""Octave's default text format.

# name: H
# type: matrix
# rows: 2           further headers, which depend on the type
# columns: 3
 1 1 0              the numbers; a struct or a cell is followed by its members, in the same form
 0 1 1
"""

import math
import re
from collections.abc import Iterator
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError, blaming
from mncodes.codes.algebra.matrix import require_room
from mncodes.formats.matrices.binary_matrices import reading
from mncodes.formats.matrices.text_cells import TextLine, numbered_lines
from mncodes.formats.matrices.titles import notes_on_lines_above
from mncodes.formats.matrices.variables import Unusable, chosen_table
from mncodes.formats.stored import Table

_START = re.compile(r"(?m)^[ \t]*[#%] *name: *(\S+)\s*\n[ \t]*[#%] *type: *(?:global )?(.*)$")
_HEADER = re.compile(r"(?m)^[ \t]*[#%] *(\w+): *(\d+)[ \t]*$")
_COMMENT = re.compile(r"[#%].*")
_DENSE = re.compile(r"((bool|float|u?int\d+) )?matrix")
_CONTAINERS = ("scalar struct", "struct", "class", "cell")
_STRING_LENGTH = re.compile(r"[#%] *length: *(\d+)[ \t]*\n")
_SCALAR = re.compile(r"bool|((float|u?int\d+) )?scalar")


class _Record(NamedTuple):
    name: str
    kind: str
    body: str
    line: int
    """Where the body starts."""

    def headers(self) -> dict[str, int]:
        return {key: int(value) for key, value in _HEADER.findall(self.body)}

    def lines(self) -> list[TextLine]:
        return _filled_lines(self.body, self.line)

    def numbers(self) -> np.ndarray:
        numbers: list[float] = []
        for number, text in self.lines():
            try:
                numbers += map(float, text.replace("NA", "NaN").split())
            except ValueError:
                raise InputError(
                    f"line {number}: expected numbers, not {text.strip()[:40]!r}"
                ) from None
        return np.array(numbers)

    def shape(self) -> tuple[int, ...]:
        headers = self.headers()
        if "ndims" in headers:
            return tuple(map(int, self.numbers()[: headers["ndims"]]))
        return headers["rows"], headers["columns"]


def is_octave(text: str) -> bool:
    """A name and a type, and a size or a type that only Octave would write."""
    return any(
        re.search(r"matrix$|struct$|string$|^cell$", record.kind) and record.headers()
        for record in _records(text)
    )


def parse_octave(text: str, variable: str | None) -> Table:
    variables: dict[str, Any] = {}
    with reading("a whole Octave file"):
        records = _records(text)
        for record in records:
            variables.update(_flattened(record.name, record, records))
        table = chosen_table(variables, variable)
    titles = _filled_lines(_START.split(text, maxsplit=1)[0], 1)
    notes = notes_on_lines_above(titles, row=[])
    strays = [number for record in _records(text) for number, _ in _stray_lines(record)]
    if strays:
        notes += (f"line {strays[0]} belongs to no variable, and was left out",)
    return table._replace(notes=notes + table.notes)


def _records(text: str) -> Iterator[_Record]:
    line, counted = 1, 0
    starts = list(_START.finditer(text))
    for start, following in zip_longest(starts, starts[1:]):
        line += text.count("\n", counted, start.end())
        counted = start.end()
        body = text[start.end() : following.start() if following else None]
        yield _Record(start[1], start[2].strip(), body, line)


def _filled_lines(text: str, first: int) -> list[TextLine]:
    return [line for line in numbered_lines(_COMMENT.sub("", text), first) if line[1].strip()]


def _stray_lines(record: _Record) -> list[TextLine]:
    """What follows a string's text or a container's sizes. Numbers are counted as they are read."""
    if record.kind in _CONTAINERS:
        return record.lines()[1:] if "ndims" in record.headers() else record.lines()
    lengths = list(_STRING_LENGTH.finditer(record.body))
    if not record.kind.endswith("string") or not lengths:
        return []
    end = lengths[-1].end() + int(lengths[-1][1])
    return _filled_lines(record.body[end:], record.line + record.body.count("\n", 0, end))


def _flattened(name: str, record: _Record, rest: Iterator[_Record]) -> list[tuple[str, Any]]:
    """The variables in `record`, whose members are taken from the `rest`."""
    if record.kind not in _CONTAINERS:
        with blaming(name):
            return [(name, _value(record))]
    is_cell = record.kind == "cell"
    count = math.prod(record.shape()) if is_cell else record.headers()["length"]
    members = []
    for _ in range(count):
        member = next(rest, None)
        if member is None:
            raise InputError(f"the file ends inside {name}")
        members += _flattened(name if is_cell else f"{name}.{member.name}", member, rest)
    # A cell of one stands for its content; a struct's fields may be wrapped so.
    if is_cell and count != 1:
        return [(name, Unusable("a cell array"))]
    return members or [(name, Unusable("an empty struct"))]


def _value(record: _Record) -> Any:
    if record.kind in ("sparse matrix", "sparse bool matrix"):
        return _sparse(record)
    if _DENSE.fullmatch(record.kind):
        return _dense(record)
    if _SCALAR.fullmatch(record.kind):
        return record.numbers().reshape(1, 1)
    if record.kind.endswith("string"):
        return record.body
    return Unusable(f"of Octave's type '{record.kind}'")


def _dense(record: _Record) -> np.ndarray:
    """With rows and columns the numbers come row by row; with ndims, column by column."""
    shape, axes = record.shape(), record.headers().get("ndims", 0)
    numbers = record.numbers()[axes:]
    if numbers.size != math.prod(shape):
        raise InputError(
            f"{numbers.size} numbers, but its header promises shape {shape} below line "
            f"{record.line}"
        )
    return numbers.reshape(shape, order="F" if axes else "C")


def _sparse(record: _Record) -> scipy.sparse.coo_array:
    """A row, a column and a value for each entry, counted from 1."""
    (rows, columns), count, numbers = record.shape(), record.headers()["nnz"], record.numbers()
    if numbers.size != 3 * count:
        raise InputError(
            f"{numbers.size} numbers, but its header promises {count} entries of 3 below line "
            f"{record.line}"
        )
    require_room(rows, columns, count)
    entries = numbers.reshape(count, 3)
    places = entries[:, :2]
    if not ((places >= 1) & (places <= (rows, columns)) & (places == np.round(places))).all():
        raise InputError(f"an index lies outside its {rows} × {columns} matrix")
    return scipy.sparse.coo_array(
        (entries[:, 2], tuple(places.T.astype(np.int64) - 1)), shape=(rows, columns)
    )
