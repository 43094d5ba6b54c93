"""MacKay's alist format.

    n m                      sizes
    max_n max_m              largest weights
    n weights, m weights
    n lists, m lists         of partners, counted from 1 and perhaps padded with zeros, or from 0

Most writers put the bits first and some the checks; the file does not say which.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.memory import require_memory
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


def read_alist(body: Body, _: Request) -> Reading:
    """The matrix whose columns are the file's first half. Lines may be wrapped or joined."""
    if body.counts[0] == 3 and body.counts[1:4].tolist() == [2, *body.row(0)[:2]]:
        raise MisfitError(
            body.lines[0], "a third size names a field, and only binary codes are read", ALL_LINES
        )
    # Without its line of two sizes, a row of eight 1s would pass for the alist of a single one.
    if body.counts[0] != 2 and (body.counts[0] == 3 or body.values[:2].max() <= 1):
        raise MisfitError(body.lines[0], "expected the two sizes", reach=0)
    try:
        return Reading(_matrix(body), is_oriented=False)
    except MisfitError as misfit:
        # Any numbers can pass for the start of wrapped lists, which says little for an alist.
        if body.counts[:2].tolist() != [2, 2] or (body.counts[2:9] == 2).sum() > 3:
            misfit.reach = 0
        raise


def _matrix(body: Body) -> scipy.sparse.csr_array:
    if (wrong := first(body.values < 0)) is not None:
        raise MisfitError(
            body.line_of(wrong), "expected a count or an index, which is not negative"
        )
    column_weights, row_weights = _weights(body)
    shape, ones = (row_weights.size, column_weights.size), int(row_weights.sum())
    start = 4 + sum(shape)
    lists = body.values[start:]
    # Lists that count from 0 cannot be padded with it.
    lowest = 0 if lists.size == 2 * ones and not lists.all() else 1
    is_index = lists >= lowest
    partners = lists[is_index] - lowest
    if partners.size != 2 * ones:
        raise _uneven_list(body, start + np.flatnonzero(is_index), column_weights, row_weights)
    require_within_limits(*shape, ones)

    def misfit(index: int, cause: str) -> MisfitError:
        line = body.line_of(start + np.flatnonzero(is_index)[index])
        return MisfitError(line, f"index {partners[index] + lowest} {cause}")

    halves = []
    for offset, weights, size in ((0, column_weights, shape[0]), (ones, row_weights, shape[1])):
        own = partners[offset : offset + ones]
        if (wrong := first(own >= size)) is not None:
            raise misfit(offset + wrong, f"exceeds the size {size}")
        ends = np.append(0, weights.cumsum()).astype(np.int32)
        half = scipy.sparse.csr_array(
            (np.ones(ones, np.uint8), own.astype(np.int32), ends), shape=(weights.size, size)
        )
        half.sum_duplicates()
        if half.nnz < ones:
            repeat = first_repeat(_owners(weights) * size + own) or 0
            raise misfit(offset + repeat, "is listed twice")
        halves.append(half)
    by_columns, H = halves
    if (by_columns.T.tocsr() != H).nnz:
        wrong = first(H[partners[:ones], _owners(column_weights)] == 0) or 0
        raise misfit(wrong, "is missing from the other half, so the two halves disagree")
    return H


def _weights(body: Body) -> list[NDArray[np.int64]]:
    """Of the lists in each half."""
    columns, rows = [*body.values[:2].tolist(), 0][:2]
    if not columns:
        raise MisfitError(body.lines[0], "the first size must be at least 1")
    weights = body.values[4 : 4 + columns + rows]
    if weights.size < columns + rows:
        cause = f"the file ends before its {columns:,} + {rows:,} weights are complete"
        raise MisfitError(body.lines[-1], cause, ALL_LINES)
    largest = np.repeat(np.minimum(body.values[2:4], [rows, columns]), [columns, rows])
    if (wrong := first(weights > largest)) is not None:
        cause = f"weight {weights[wrong]} exceeds the largest, {largest[wrong]}"
        raise MisfitError(body.line_of(4 + wrong), cause, ALL_LINES)
    halves = np.split(weights, [columns])
    if halves[0].sum() != halves[1].sum():
        cause = (
            f"the first weights add up to {halves[0].sum()}, but the second to {halves[1].sum()}"
        )
        raise MisfitError(body.line_of(4 + columns), cause, ALL_LINES)
    return halves


def _owners(weights: NDArray[np.int64]) -> NDArray[np.int64]:
    """For each index of a half, the list that holds it."""
    return np.repeat(np.arange(weights.size), weights)


def _uneven_list(body: Body, places: NDArray[np.intp], *weights: NDArray[np.int64]) -> MisfitError:
    """Where the indices, at these `places`, stop filling one list to a line."""
    found = np.bincount(body.counts.cumsum().searchsorted(places, side="right"))
    lines, found = body.lines[np.flatnonzero(found)], found[found > 0]
    expected = np.concatenate(weights)
    expected = expected[expected > 0]
    both = min(found.size, expected.size)
    if (wrong := first(found[:both] != expected[:both])) is not None:
        cause = f"{found[wrong]} indices, but the list's weight is {expected[wrong]}"
        return MisfitError(lines[wrong], cause)
    cause = f"the file ends after {found.size:,} lists, and its weights promise {expected.size:,}"
    return MisfitError(body.lines[-1], cause, ALL_LINES)
