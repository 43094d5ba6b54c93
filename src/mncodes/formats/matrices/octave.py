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
from mncodes.formats.matrices.binary import reading
from mncodes.formats.matrices.body import numbers_in
from mncodes.formats.matrices.head import require_only_titles, without_comments
from mncodes.formats.matrices.reading import MisfitError, require_within_limits
from mncodes.formats.matrices.table import Table
from mncodes.formats.matrices.variables import NoMatrix, chosen_table

_START = re.compile(r"(?m)^[ \t]*[#%] *name: *(\S+)\s*\n[ \t]*[#%] *type: *(?:global )?(.*)$")
_HEADER = re.compile(r"(?m)^[ \t]*[#%] *(\w+): *(\d+)[ \t]*$")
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

    def numbers(self) -> np.ndarray:
        """Other variables than the matrix may hold any real number."""
        text = without_comments(self.body).replace("NA", "NaN")
        try:
            return np.loadtxt([f"0 {text}".replace("\n", " ")], ndmin=1)[1:]
        except ValueError:
            numbers_in(text.encode(), self.line)  # names the line
            raise

    def shape(self) -> tuple[int, ...]:
        headers = self.headers()
        if "ndims" in headers:
            return tuple(map(int, self.numbers()[: headers["ndims"]]))
        return headers["rows"], headers["columns"]


def is_octave(text: str) -> bool:
    """A name and a type, and a size or a type that only Octave would write."""
    return (
        ":" in text
        and "type:" in text
        and any(
            re.search(r"matrix$|struct$|string$|^cell$", record.kind) and record.headers()
            for record in _records(text)
        )
    )


def table_in(text: str, variable: str | None) -> Table:
    require_only_titles(_START.split(text, maxsplit=1)[0])
    variables: dict[str, Any] = {}
    with reading("a whole Octave file"):
        records = _records(text)
        for record in records:
            variables.update(_flattened(record.name, record, records))
        return chosen_table(variables, variable)


def _records(text: str) -> Iterator[_Record]:
    line, counted = 1, 0
    starts = list(_START.finditer(text))
    for start, following in zip_longest(starts, starts[1:]):
        line += text.count("\n", counted, start.end())
        counted = start.end()
        body = text[start.end() : following.start() if following else None]
        yield _Record(start[1], start[2].strip(), body, line)


def _require_end(record: _Record, end: int) -> None:
    """Only comments may follow the place `end` in its body."""
    if stray := re.search(r"\S", rest := without_comments(record.body[end:])):
        line = record.line + record.body.count("\n", 0, end) + rest.count("\n", 0, stray.start())
        raise MisfitError(line, "it belongs to no variable")


def _flattened(name: str, record: _Record, rest: Iterator[_Record]) -> list[tuple[str, Any]]:
    """The variables in `record`, whose members are taken from the `rest`."""
    if record.kind not in _CONTAINERS:
        with blaming(name):
            return [(name, _value(record))]
    if record.numbers().size != record.headers().get("ndims", 0):
        raise MisfitError(record.line, f"numbers follow the sizes of {name}")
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
        return [(name, NoMatrix("a cell array"))]
    return members or [(name, NoMatrix("an empty struct"))]


def _value(record: _Record) -> Any:
    if record.kind in ("sparse matrix", "sparse bool matrix"):
        return _sparse(record)
    if _DENSE.fullmatch(record.kind):
        return _dense(record)
    if _SCALAR.fullmatch(record.kind):
        return record.numbers().reshape(1, 1)
    if record.kind.endswith("string"):
        if lengths := list(_STRING_LENGTH.finditer(record.body)):
            _require_end(record, lengths[-1].end() + int(lengths[-1][1]))
        return NoMatrix("text", may_hide_one=False)
    return NoMatrix(f"of Octave's type '{record.kind}'")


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
    require_within_limits(rows, columns, count)
    entries = numbers.reshape(count, 3)
    places = entries[:, :2]
    if not ((places >= 1) & (places <= (rows, columns)) & (places == np.round(places))).all():
        raise InputError(f"an index lies outside its {rows} × {columns} matrix")
    return scipy.sparse.coo_array(
        (entries[:, 2], tuple(places.T.astype(np.int64) - 1)), shape=(rows, columns)
    )
