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
from typing import Any

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.formats.matrices.binary import reading
from mncodes.formats.matrices.head import line_at, require_only_titles, without_comments
from mncodes.formats.matrices.variables import NoMatrix

_START = re.compile(
    r"(?m)^[ \t]*[#%] *name: *(\S+)\s*\n[ \t]*[#%] *type: *(?:global )?(.*\S)[ \t]*+$"
)
_HEADER = re.compile(r"(?m)^[ \t]*[#%] *(\w+): *(\d+)[ \t]*$")
_REAL = re.compile(r"((sparse|bool|float|u?int\d+) )*(matrix|scalar|bool)")
_CONTAINERS = ("scalar struct", "struct", "class", "cell")

Record = tuple[re.Match[str], str]
"""The lines with a name and a type, and the text up to the next such."""


def variables_in(text: str) -> dict[str, Any]:
    starts = list(_START.finditer(text)) if ":" in text and "type:" in text else []
    ends = [*(start.start() for start in starts[1:]), len(text)]
    found = [(start, text[start.end() : end]) for start, end in zip(starts, ends, strict=False)]
    # A title may give a name and a type too, but not sizes after one of Octave's types.
    if not any(re.search("matrix$|struct$|cell$", s[2]) and _HEADER.search(b) for s, b in found):
        return {}
    require_only_titles(text[: starts[0].start()])
    records = iter(found)
    with reading("a whole Octave file"):
        return dict(
            pair for record in records for pair in _flattened(record[0][1], record, records)
        )


def _flattened(name: str, record: Record, rest: Iterator[Record]) -> list[tuple[str, Any]]:
    """The variables in `record`, whose members are taken from the `rest`."""
    start, body = record
    kind, headers = start[2], {key: int(value) for key, value in _HEADER.findall(body)}
    if kind not in _CONTAINERS and not _REAL.fullmatch(kind):
        return [(name, NoMatrix(f"of Octave's type '{kind}'", not kind.endswith("string")))]
    cells = without_comments(body).replace("NA", "NaN").replace("\n", " ")
    try:
        numbers, axes = np.loadtxt([f"0 {cells}"], ndmin=1)[1:], headers.get("ndims", 0)
        shape: tuple[int, ...] = (headers.get("rows", 1), headers.get("columns", 1))
        shape, numbers = tuple(map(int, numbers[:axes])) or shape, numbers[axes:]
        if kind.startswith("sparse"):
            *places, values = numbers.reshape(headers["nnz"], 3).T
            if (np.array(places) % 1).any():
                raise ValueError("an index is not whole")
            indices = tuple(np.array(places, np.int64) - 1)
            return [(name, scipy.sparse.coo_array((values, indices), shape=shape))]
        # With rows and columns the numbers come row by row; with ndims, column by column.
        entries = numbers.reshape(0 if kind in _CONTAINERS else shape, order="F" if axes else "C")
    except ValueError as error:
        line = line_at(start.string, start.start())
        raise InputError(
            f"line {line}: the numbers of {name} do not fit its header ({error})"
        ) from None
    if kind not in _CONTAINERS:
        return [(name, entries)]
    count, members = math.prod(shape) if kind == "cell" else headers["length"], []
    for _ in range(count):
        if not (member := next(rest, None)):
            raise InputError(f"the file ends inside {name}")
        members += _flattened(name if kind == "cell" else f"{name}.{member[0][1]}", member, rest)
    # A cell of one stands for its content; a struct's fields may be wrapped so.
    is_plain = members and (kind != "cell" or count == 1)
    return members if is_plain else [(name, NoMatrix(f"a {kind} of {count} members"))]
