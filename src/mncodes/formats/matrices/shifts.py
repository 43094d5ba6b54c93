"""Quasi-cyclic codes: a table with the shift of each block, or −1 for an empty one.

columns rows Z      a header in either order; or else the user gives Z as the lifting
the shifts          0+3 is a sum of two circulants
1 1 1 0             after a header, perhaps a mark for each block column: sent, or not
"""

from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import FIRST_SUM, Body
from mncodes.formats.matrices.head import require_declared_size
from mncodes.formats.matrices.reading import (
    ALL_LINES,
    AS_A_BASE,
    USUAL_EDGE_COUNT,
    MisfitError,
    Reading,
    Request,
    first,
    first_repeat,
    require_within_limits,
    stating,
)
from mncodes.formats.matrices.table import Table, numbering, other_meaning, table_in

_RARE = 1000
"""A last row of only 0 and 1 is taken for shifts if more than one random row in so many is."""


def read_shifts(body: Body, request: Request) -> Reading:
    if body.counts[0] == 3 and not body.is_rectangle():
        return _below_header(body, request)
    if body.counts[0] == 3 and not (
        request.format and request.lifting not in (None, body.row(0)[2])
    ):
        # With three block columns, the header looks like a row.
        try:
            reading = _below_header(body, request._replace(lifting=None))
        except MisfitError as misfit:
            if not request.lifting:
                misfit.reach = 0
                raise
        else:
            return _unless_a_row(reading, body, request)
    table = table_in(body)
    reading = shift_table(table, request)
    if not table.is_counted:
        require_declared_size(body.head, table.entries.shape, reading.lifting or 1)
    return reading._replace(doubt=other_meaning(body, table) or reading.doubt)


def shift_table(table: Table, request: Request) -> Reading:
    """A table without a header, which only the user's lifting declares to be shifts."""
    if not request.lifting:
        raise MisfitError(None, "a table of shifts needs its block size as lifting", reach=0)
    if scipy.sparse.issparse(table.entries):
        if not (table.entries.tocoo().data < 0).any():
            cause = "a sparse table cannot tell shift 0 from an empty block; save it dense, with -1"
            raise MisfitError(None, f"{cause}. If it counts edges, {AS_A_BASE}", ALL_LINES)
        rows, columns = table.entries.shape
        require_within_limits(rows, columns, table.entries.nnz)
        require_within_limits(rows, columns, rows * columns * request.lifting // 2)
        require_memory(40 * rows * columns, "this table of shifts")
        table = table._replace(entries=table.entries.toarray())
    H = _lifted(table, request.lifting, request)
    return Reading(H, lifting=request.lifting, doubt=_other_meaning(table, request.lifting))


def _below_header(body: Body, request: Request) -> Reading:
    *sides, size = body.row(0)
    if len(body.counts) < 2 or min(body.row(0)) < 1 or max(body.row(0)) == 1:
        raise MisfitError(body.lines[0], "expected the two sizes and the block size", reach=0)
    below = body.below(1)
    if not np.isin(below.counts, sides).any():
        raise MisfitError(below.lines[0], "the row has neither length that the header gives", 0)
    cells = below.rectangle()
    rows = sides[1] if cells.shape[1] == sides[0] else sides[0]
    marks = cells[rows:]
    if (
        cells.shape[1] not in sides
        or len(cells) < rows
        or len(marks) > 1
        or not _holds_only(marks, 0, 1)
    ):
        cause = "as a header, it does not fit the {} × {} table below".format(*cells.shape)
        raise MisfitError(body.lines[0], cause, ALL_LINES)
    if request.lifting not in (None, size):
        cause = f"the block size is {size}, but lifting is {request.lifting}"
        raise MisfitError(body.lines[0], cause, ALL_LINES)
    lines: Any = below.lines
    H = _lifted(Table(cells[:rows], lines, body.sums), size, request)
    punctured = tuple(np.flatnonzero(np.repeat(marks == 0, size)).tolist())
    doubt = None
    if size > 2 and _holds_only(cells, 0, 1):
        doubt = (
            f"every shift is 0 or 1, so the table may be H itself: then delete line {body.lines[0]}"
        )
    elif not len(marks) and _may_be_marks(below, cells[-1], size):
        doubt = f"line {lines[-1]} may mark the columns that are sent, and then a row is lost"
    return Reading(H, lifting=size, punctured=punctured, doubt=doubt)


def _unless_a_row(reading: Reading, body: Body, request: Request) -> Reading:
    if request.lifting not in (None, reading.lifting):
        doubt = f"line {body.lines[0]} gives the block size {reading.lifting}, unless it is a row"
        return shift_table(table_in(body), request)._replace(doubt=doubt)
    if not request.lifting and 0 <= body.values.min() <= body.values.max() <= USUAL_EDGE_COUNT:
        return reading._replace(doubt=f"all its lines may count edges: then {AS_A_BASE}")
    return reading


def _may_be_marks(rows: Body, last: NDArray, size: int) -> bool:
    spacings = np.diff(rows.lines)
    stands_apart = spacings.size > 1 and spacings[-1] > spacings[:-1].max()
    is_rare = last.size * np.log((size + 1) / 2) > np.log(_RARE)
    return _holds_only(last, 0, 1) and bool(last.any() and (stands_apart or is_rare))


def _holds_only(cells: NDArray, *values: int) -> bool:
    return bool(np.isin(cells, values).all())


def _other_meaning(table: Table, size: int) -> str | None:
    cells = table.entries
    if table.block_size not in (None, size):
        return f"lifting is {size}, but the file gives a block size of {table.block_size}"
    if any(numbering(table, least=3)):
        return "its first row or column counts up, and may only number the others: then delete it"
    if size > 1 and any(_holds_only(cells, *pair) for pair in ((-1, 0), (-1, 1), (0, 1))):
        return f"it may be a base graph, without shifts: then write 1 for an edge, and {AS_A_BASE}"
    if (cells == -1).any():
        return None
    if not table.sums and cells.max() <= USUAL_EDGE_COUNT:
        return f"its entries may count edges: then {AS_A_BASE}"
    return "a 0 may mark an empty block: then write -1 there" if (cells == 0).any() else None


def _lifted(table: Table, size: int, request: Request) -> scipy.sparse.csr_array:
    """Row i of a block with shift s has its one in column (i + s) mod size."""
    cells = table.entries
    is_sum = np.isin(cells, FIRST_SUM - np.arange(len(table.sums)))
    is_shift = (cells >= 0) & (cells < 1e10) & (cells == np.round(cells))
    if (wrong := first(~(is_shift | is_sum | (cells == -1)))) is not None:
        cause = f"a shift is a whole number, or -1 for an empty block, not {cells.flat[wrong]:g}"
        raise MisfitError(table.line_of(wrong // cells.shape[1]), cause)
    further = [
        (row, column, shift)
        for row, column in np.argwhere(is_sum)
        for shift in table.sums[FIRST_SUM - cells[row, column]]
    ]
    terms = np.vstack([np.column_stack([*np.nonzero(is_shift), cells[is_shift]]), *further])
    rows, columns, shifts = terms.astype(np.int64).T
    if request.format != "shifts-modulo" and (wrong := first(shifts >= size)) is not None:
        cause = (
            f"the shift {shifts[wrong]} is not below the block size {size}. 5G takes it modulo "
            f"that, as {stating('format', 'shifts-modulo')} does; WiMAX scales it instead"
        )
        raise MisfitError(table.line_of(rows[wrong]), cause, ALL_LINES)
    shape = cells.shape[0] * size, cells.shape[1] * size
    require_within_limits(*shape, len(terms) * size)
    shifts %= size
    if (wrong := first_repeat((rows * cells.shape[1] + columns) * size + shifts)) is not None:
        cause = f"a block has the shift {shifts[wrong]} twice, which cancels"
        raise MisfitError(table.line_of(rows[wrong]), cause, ALL_LINES)
    within = np.arange(size)
    return from_entries(
        (rows[:, None] * size + within).ravel(),
        (columns[:, None] * size + (within + shifts[:, None]) % size).ravel(),
        shape,
    )
