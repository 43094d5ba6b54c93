"""A line for each one of H: its row, its column, and perhaps the value 1.

They count from 1, unless an index is 0. The sizes may come first, in either order and perhaps with
the number of ones; or last, with the value 0, as for MATLAB's spconvert.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.head import require_declared_size
from mncodes.formats.matrices.reading import (
    ALL_LINES,
    MisfitError,
    Reading,
    Request,
    first,
    first_repeat,
    require_within_limits,
)

_FEWEST_PAIRS = 4
"""Fewer could as well be any small table, unless their format is stated."""


def read_index_pairs(body: Body, request: Request) -> Reading:
    if body.counts[0] not in (2, 3):
        raise MisfitError(body.lines[0], "expected a row, a column and perhaps a 1", reach=0)
    sizes, entries = _without_sizes(body)
    cells = entries.rectangle(3 if np.median(entries.counts[:99]) > 2 else 2)
    if (wrong := first(cells[:, :2] < 0)) is not None:
        raise MisfitError(entries.lines[wrong // 2], "an index is negative", reach=0)
    if (wrong := first(cells[:, 2:] != 1)) is not None:
        raise MisfitError(entries.lines[wrong], "the third number of an entry is not 1")
    if not request.format and (len(cells) < _FEWEST_PAIRS or cells[:, :2].max() < 2):
        raise MisfitError(body.lines[0], "too few entries to tell them from a table", reach=0)
    if sizes[2:] not in ([], [len(cells)]):
        cause = f"it promises {sizes[2]:,} ones, but {len(cells):,} follow"
        raise MisfitError(body.lines[0], cause, ALL_LINES)
    rows, columns = np.ascontiguousarray(cells[:, :2].T)
    if sizes:
        return _reading(rows, columns, entries.lines, sizes[:2])
    reading = _bare_reading(rows, columns, entries.lines, may_have_sizes=cells.shape[1] == 2)
    require_declared_size(body.head, reading.H.shape)
    return reading


def _without_sizes(body: Body) -> tuple[list[int], Body]:
    """Sizes that no entry could be mistaken for, or none; and the entries."""
    if len(body.counts) == 1:
        return [], body
    top, last = body.row(0), body.row(-1)
    if len(top) != body.counts[1] or top[2:] > [1]:
        return top, body.below(1)
    if last[2:] == [0]:
        counts, lines = body.counts[:-1], body.lines[:-1]
        return last[:2], replace(body, values=body.values[:-3], counts=counts, lines=lines)
    return [], body


def _bare_reading(rows: NDArray, columns: NDArray, lines: NDArray, may_have_sizes: bool) -> Reading:
    """A first pair that no other exceeds may be the sizes, or the entry in the far corner."""
    top = [int(rows[0]), int(columns[0])]
    if may_have_sizes and len(rows) > 1:
        lowest = min(rows[1:].min(), columns[1:].min(), 1)
        needed = sorted([rows[1:].max() + 1 - lowest, columns[1:].max() + 1 - lowest])
        if min(top) >= needed[0] and max(top) >= needed[1]:
            is_repeated = ((rows[1:] == top[0]) & (columns[1:] == top[1])).any()
            # As an entry it would otherwise be listed twice, or join a row to a column of its own.
            if is_repeated or lowest == 0:
                reading = _reading(rows[1:], columns[1:], lines[1:], top)
                _require_no_gap(reading, lowest)
                return reading
            doubt = f"line {lines[0]} may give the sizes: then add the number of ones to it"
            return _bare_reading(rows, columns, lines, False)._replace(doubt=doubt)
    reading = _reading(rows, columns, lines, [])
    _require_no_gap(reading, min(rows.min(), columns.min(), 1))
    return reading


def _reading(rows: NDArray, columns: NDArray, lines: NDArray, sizes: list[int]) -> Reading:
    lowest = min(rows.min(), columns.min(), 1)
    rows, columns = rows - lowest, columns - lowest
    shape = int(rows.max()) + 1, int(columns.max()) + 1
    if sizes:
        fitting = [(m, n) for m, n in (sizes, sizes[::-1]) if m >= shape[0] and n >= shape[1]]
        if not fitting:
            wrong = first((rows >= sizes[0]) | (columns >= sizes[1])) or 0
            cause = f"the entry lies outside {sizes[0]} × {sizes[1]}, counting from {lowest}"
            raise MisfitError(lines[wrong], cause, ALL_LINES)
        shape = fitting[0]
    require_within_limits(*shape, len(rows))
    H = from_entries(rows, columns, shape)
    if H.nnz < len(rows):
        repeat = first_repeat(rows * shape[1] + columns) or 0
        raise MisfitError(lines[repeat], "it repeats an entry", ALL_LINES)
    return Reading(H, is_oriented=False)


def _require_no_gap(reading: Reading, lowest: int) -> None:
    H = reading.H
    weights = {"row": np.diff(H.indptr), "column": np.bincount(H.indices, minlength=H.shape[1])}
    for side, own in weights.items():
        if (empty := first(own == 0)) is not None:
            cause = (
                f"{side} {empty + lowest} has no entry; if that is right, put the numbers of rows, "
                "columns and ones on a first line"
            )
            raise MisfitError(None, cause, ALL_LINES)
