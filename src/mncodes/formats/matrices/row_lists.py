"""Each check's bits on a line, as programs for progressive edge growth (PEG) write them.

n m w       bits, checks and the largest row weight; or on three lines; or padded with zeros
m lines     of w columns each, counted from 1 and padded with zeros
"""

import numpy as np

from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.reading import (
    ALL_LINES,
    MisfitError,
    Reading,
    Request,
    first,
    first_repeat,
    require_within_limits,
)


def read_row_lists(body: Body, _: Request) -> Reading:
    size_lines = 3 if body.counts[:3].tolist() == [1, 1, 1] else 1
    sizes, rows = body.values[: body.counts[:size_lines].sum()], body.below(size_lines)
    top, count = body.lines[0], len(rows.counts)
    if len(sizes) == 2 and sizes[1] == count and not rows.is_rectangle():
        cause = "the largest row weight must follow the two sizes, and zeros pad each row to it"
        raise MisfitError(top, cause, ALL_LINES)
    if len(sizes) < 3 or not count or sizes[3:].any() or sizes[0] < 2 or sizes[1] < 1:
        raise MisfitError(top, "expected the bits, the checks and the largest row weight", reach=0)
    bits, checks, weight = sizes[:3].tolist()
    if weight and weight not in rows.counts:
        raise MisfitError(top, f"no row has the {weight} numbers that it promises", reach=0)
    lists = rows.rectangle(weight)
    is_listed = lists != 0
    is_wrong = (lists < 0) | (lists > bits)
    is_wrong[:, 1:] |= is_listed[:, 1:] & ~is_listed[:, :-1]
    if (wrong := first(is_wrong.any(axis=1))) is not None:
        cause = f"expected columns from 1 to {bits:,}, and then only zeros"
        raise MisfitError(
            rows.lines[wrong], cause, reach=rows.lines[wrong] if count == checks else 0
        )
    owners, columns = np.nonzero(is_listed)[0], lists[is_listed] - 1
    require_within_limits(count, bits, columns.size)
    H = from_entries(owners, columns, (count, bits))
    if H.nnz < columns.size:
        line = rows.lines[owners[first_repeat(owners * bits + columns)]]
        raise MisfitError(line, "it lists a column twice", reach=line if count == checks else 0)
    if count != checks:
        raise MisfitError(top, f"it promises {checks:,} rows, but {count:,} follow", ALL_LINES)
    if (empty := first(np.bincount(columns, minlength=bits) == 0)) is not None:
        cause = f"it promises {bits:,} columns, but no row lists column {empty + 1:,}"
        raise MisfitError(top, cause, ALL_LINES)
    return Reading(H)
