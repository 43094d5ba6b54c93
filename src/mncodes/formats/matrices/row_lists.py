"""Each check's bits on a line, as programs for progressive edge growth (PEG) write them.

n m w       bits, checks and the largest row weight; or on three lines; or padded with zeros
m lines     of w columns each, counted from 1 and padded with zeros
"""

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.reading import Reading, Request, refuse_first, repeats, require_limits


def read_row_lists(body: Body, _: Request) -> Reading | None:
    size_lines = 3 if body.counts[:3].tolist() == [1, 1, 1] else 1
    sizes, rows, top = body.rows(0, size_lines).values, body.rows(size_lines), body.lines[0]
    if len(sizes) == 2 and sizes[1] == len(rows.counts) > 1 and np.ptp(rows.counts):
        raise InputError(f"line {top}: the largest row weight is missing, and zeros up to it")
    if len(sizes) < 3 or sizes[3:].any() or sizes[0] < 2 or sizes[1] < 1 or not len(rows.counts):
        return None
    bits, checks, weight = sizes[:3].tolist()
    if weight not in (0, rows.width()) or rows.values[rows.counts.cumsum() - rows.counts].min() < 0:
        return None
    lists = rows.rectangle()
    is_wrong = (
        (lists < 0) | (lists > bits) | ((lists > 0) & np.logical_or.accumulate(lists == 0, 1))
    )
    refuse_first(is_wrong, rows.lines, f"expected columns from 1 to {bits}, and then only zeros")
    if len(lists) != checks:
        raise InputError(f"line {top}: it promises {checks} rows, but {len(lists)} follow")
    owners, columns = np.nonzero(lists)[0], lists[lists > 0] - 1
    require_limits(checks, bits, columns.size)
    H = from_entries(owners, columns, (checks, bits))
    if H.nnz < columns.size:
        refuse_first(
            repeats(owners * bits + columns), rows.lines[owners], "a column is listed twice"
        )
    cause = f"line {top}: it promises {bits} columns, but no row lists column {{}}"
    refuse_first(np.bincount(columns, minlength=bits) == 0, None, cause, 1 + np.arange(bits))
    return Reading(H)
