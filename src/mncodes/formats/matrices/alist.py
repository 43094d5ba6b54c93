"""MacKay's alist format.

    n m                      sizes
    max_n max_m              largest weights
    n weights, m weights
    n lists, m lists         of partners, counted from 1 and perhaps padded with zeros, or from 0

Most writers put the bits first and some the checks; the file does not say which.
"""

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import MAX_SIDE, from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.reading import Reading, Request, refuse_first, repeats, require_limits


def format_alist(matrix: scipy.sparse.csr_array) -> str:
    """Columns first, padded with zeros."""
    halves = [matrix.T.tocsr(), matrix]
    weights = [np.diff(half.indptr) for half in halves]
    cells = sum(weight.size * int(weight.max(initial=1)) for weight in weights)
    require_memory(60 * cells + 150 * sum(matrix.shape), "writing this matrix as an alist")
    lines = [matrix.shape[::-1], [weight.max(initial=0) for weight in weights], *weights]
    for half, weight in zip(halves, weights, strict=True):
        padded = np.zeros((weight.size, weight.max(initial=1)), np.int64)
        padded[np.arange(padded.shape[1]) < weight[:, None]] = half.indices + 1
        lines += padded.tolist()
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def read_alist(body: Body, request: Request) -> Reading | None:
    """The matrix whose columns are the file's first half. Lines may be wrapped or joined."""
    top, counts = body.top(), body.counts[:9].tolist()
    if counts[:4] == [3, 2, *top[:2]]:
        raise InputError(f"line {body.lines[0]}: it declares GF({top[2]}), and is not binary")
    # Without its line of two sizes, a row of eight 1s would pass for the alist of a single one.
    if len(top) != 2 and (len(top) == 3 or body.values[:2].max() <= 1):
        return None
    try:
        return Reading(_matrix(body), is_oriented=False)
    except InputError:
        if request.format or (counts[:2] == [2, 2] and counts[2:].count(2) <= 3):
            raise
        return None  # any numbers could be the start of wrapped lists


def _matrix(body: Body) -> scipy.sparse.csr_array:
    values, lines = body.values, np.repeat(body.lines.astype(np.int32), body.counts)
    cause = f"expected a count or an index, up to the limit of {MAX_SIDE:,}, not {{}}"
    refuse_first((values < 0) | (values > MAX_SIDE), lines, cause, values)
    columns, rows = [*values[:2].tolist(), 0][:2]
    start = 4 + columns + rows
    if not columns or values.size < start:
        raise InputError(f"line {lines[-1]}: the file ends before its {columns} + {rows} weights")
    weights, lists = values[4:start], values[start:]
    largest = np.repeat(np.minimum(values[2:4], [rows, columns]), [columns, rows])
    refuse_first(weights > largest, lines[4:], "the weight {} exceeds the stated largest", weights)
    if (ones := int(weights[:columns].sum())) != weights[columns:].sum():
        raise InputError(f"line {lines[start - 1]}: the weights of the halves add up differently")
    require_limits(rows, columns, ones)

    lowest = 0 if lists.size == 2 * ones and not lists.all() else 1  # 0 is an index or padding
    is_index = lists >= lowest
    listed, lines, last = lists[is_index], lines[start:][is_index], lines[-1]
    if listed.size != 2 * ones:
        lines, found = np.unique(lines, return_counts=True)
        expected = np.append(weights[weights > 0], np.zeros_like(found))[: found.size]
        refuse_first(found != expected, lines, "its weight promises {} indices", expected)
        raise InputError(f"line {last}: the file ends before its last list")
    # Each half names every one of H, by the list that holds it and by its index in that list.
    owners = np.repeat(np.r_[:columns, :rows].astype(np.int32), weights).reshape(2, ones)
    partners = (listed - lowest).reshape(2, ones)
    is_too_large = (partners >= [[rows], [columns]]).ravel()
    refuse_first(is_too_large, lines, "the index {} is too large", listed)
    halves = (partners[0], owners[0]), (owners[1], partners[1])
    by_columns, H = (from_entries(*half, (rows, columns)) for half in halves)
    if H.nnz < ones or (by_columns != H).nnz:
        first, second = (row.astype(np.int64) * columns + column for row, column in halves)
        is_twice = np.append(repeats(first), repeats(second))
        refuse_first(is_twice, lines, "the index {} is listed twice", listed)
        refuse_first(~np.isin(first, second), lines, "the two halves disagree on index {}", listed)
    return H
