"""A line for each one of H: its row, its column, and perhaps the value 1.

They count from 1, unless an index is 0. The sizes may come first, in either order and perhaps with
the number of ones; or last, with the value 0, as for MATLAB's spconvert.
"""

import re

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.head import without_comments
from mncodes.formats.matrices.reading import Reading, Request, refuse_first, repeats, require_limits

_FEWEST_PAIRS = 4
"""Fewer could as well be any small table, unless their format is stated."""


def read_index_pairs(body: Body, request: Request) -> Reading | None:
    top, width = body.top(), body.width()
    if width not in (2, 3) or len(top) not in (2, 3):
        return None
    sizes, entries = [], body
    if len(body.counts) > 1 and (len(top) != width or top[2:] > [1]):
        sizes, entries = top, body.rows(1)
    elif body.counts[-1] == 3 and len(body.counts) > 1 and body.values[-1] == 0:
        sizes, entries = body.values[-3:-1].tolist(), body.rows(0, -1)
    is_small = len(entries.counts) < _FEWEST_PAIRS or entries.values.max() < 2
    thirds = entries.values[entries.counts[:99].cumsum() - 1]
    if (is_small and not request.format) or (width == 3 and np.median(thirds) != 1):
        return None
    cells, lines, doubt = entries.rectangle(), entries.lines, None
    refuse_first(cells[:, :2] < 0, lines, "an index is negative")
    refuse_first(cells[:, 2:] != 1, lines, "the value of an entry is {}, and not 1", cells[:, 2:])
    if sizes[2:] not in ([], [len(cells)]):
        raise InputError(
            f"line {body.lines[0]}: it promises {sizes[2]} ones, but {len(cells)} follow"
        )
    places, may_have_gaps = np.ascontiguousarray(cells[:, :2].T), bool(sizes)
    lowest = min(places.min(), 1)
    if not sizes and width == 2 and len(cells) > 1:
        needed = places[:, 1:].max(axis=1) + 1 - lowest
        if (np.sort(top) >= np.sort(needed)).all():
            # As an entry it would be listed twice, or join a row and a column of its own.
            if lowest == 0 or np.equal(places[:, 1:].T, top).all(axis=1).any():
                sizes, places, lines = top, places[:, 1:], lines[1:]
            else:
                doubt = f"line {lines[0]} may give the sizes: then add the number of ones to it"
    rows, columns = places - lowest
    shape = int(rows.max()) + 1, int(columns.max()) + 1
    if sizes:
        is_in_order = sizes[0] >= shape[0] and sizes[1] >= shape[1]
        is_turned = sizes[1] >= shape[0] and sizes[0] >= shape[1] and not is_in_order
        shape = (sizes[1], sizes[0]) if is_turned else (sizes[0], sizes[1])
        cause = f"the entry lies outside {shape[0]} × {shape[1]}, counting from {lowest}"
        refuse_first((rows >= shape[0]) | (columns >= shape[1]), lines, cause)
    require_limits(*shape, len(rows))
    H = from_entries(rows, columns, shape)
    if H.nnz < len(rows):
        refuse_first(
            repeats(rows.astype(np.int64) * shape[1] + columns), lines, "it repeats an entry"
        )
    if not may_have_gaps:
        for side, indices, size in (("row", rows, shape[0]), ("column", columns, shape[1])):
            cause = f"{side} {{}} has no entry; if so, give rows, columns and ones on a first line"
            refuse_first(
                np.bincount(indices, minlength=size) == 0, None, cause, lowest + np.arange(size)
            )
        if re.search(r"\d[ ,;\t]+\d+\s*$", without_comments(body.above)[-99:]):
            doubt = "its title ends in two numbers, and may be a damaged entry"
    return Reading(H, is_oriented=False, doubt=doubt)
