"""Quasi-cyclic codes: a table with the shift of each block, or −1 for an empty one.

columns rows Z      a header in either order; or else the user gives Z as the lifting
the shifts          0+3 is a sum of two circulants
1 1 1 0             after a header, perhaps a mark for each block column: sent, or not
"""

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import from_entries
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.cells import FIRST_SUM
from mncodes.formats.matrices.reading import (
    Reading,
    Request,
    Table,
    refuse_first,
    repeats,
    require_limits,
)
from mncodes.formats.matrices.table import AS_A_BASE, USUAL_EDGE_COUNT, other_layout, table_in

_RARE = 1000
"""A last row of only 0 and 1 passes for shifts if more than one random row in so many is such."""


def read_shifts(body: Body, request: Request) -> Reading | None:
    *sides, size = top = body.top()
    width, below = body.width(), len(body.counts) - 1
    has_header = len(top) == 3 and min(top) >= 1 and max(top) > 1 and below and width in sides
    if has_header and width == 3:
        # It looks like a row. It is a header if it counts the rows, and has the user's block size.
        counts_the_rows = below - (sum(sides) - width) in (0, 1)
        has_header = counts_the_rows and request.lifting in (None, size)
        if counts_the_rows and not has_header and body.values[3:].max() < size:
            doubt = f"line {body.lines[0]} may be a header, with the block size {size}"
            return shift_table(table_in(body)._replace(doubt=doubt), request)
    if has_header:
        return _below_header(body, request)
    reading = shift_table(table_in(body), request) if request.lifting else None
    return reading and reading._replace(doubt=other_layout(body) or reading.doubt)


def shift_table(table: Table, request: Request) -> Reading | None:
    """A table without a header, which only the user's lifting declares to be shifts."""
    cells, size = table.entries, request.lifting
    if not size:
        return None
    if scipy.sparse.issparse(cells):
        require_limits(cells.shape[0] * cells.shape[1], 1, cells.nnz)
        if (cells := cells.toarray()).min() >= 0:
            cause = "a sparse table cannot tell shift 0 from an empty block; save it dense, with -1"
            raise InputError(f"{cause}. If it counts edges, {AS_A_BASE}")
    H, doubt = _lifted(table._replace(entries=cells), size, request), table.doubt
    if table.block_size not in (None, size):
        doubt = f"lifting is {size}, but the file gives a block size of {table.block_size}"
    elif size > 1 and any(np.isin(cells, pair).all() for pair in ((-1, 0), (-1, 1), (0, 1))):
        doubt = f"it may be a base graph, without shifts: then write 1 for an edge, and {AS_A_BASE}"
    # A whole row or column of 0s, as in an array code, can only be one of shifts.
    elif -1 not in cells and cells.any(axis=0).all() and cells.any(axis=1).all() and not doubt:
        if 0 <= cells.min() <= cells.max() <= USUAL_EDGE_COUNT:
            doubt = f"no block is marked -1, and it may count edges: then {AS_A_BASE}"
        elif 0 in cells:
            doubt = "a 0 may mark an empty block: then write -1 there"
    return Reading(H, lifting=size, doubt=doubt)


def _below_header(body: Body, request: Request) -> Reading:
    (*sides, size), top, below = body.top(), body.lines[0], body.rows(1)
    cells = below.rectangle()
    rows = sum(sides) - cells.shape[1]
    is_binary = np.count_nonzero(~np.isin(cells, (0, 1)), axis=1) == 0
    if len(cells) != rows and not (len(cells) == rows + 1 and is_binary[-1]):
        raise InputError(f"line {top}: it promises {rows} rows of shifts, but {len(cells)} follow")
    if request.lifting not in (None, size):
        raise InputError(f"line {top}: the block size is {size}, but lifting is {request.lifting}")
    H, doubt = _lifted(Table(cells[:rows], below.lines, body.sums), size, request), None
    stands_apart = (np.diff(below.lines)[-1:] > np.diff(below.lines)[:-1].max(initial=1)).any()
    is_rare = cells.shape[1] * np.log((size + 1) / 2) > np.log(_RARE)
    may_count_edges = (
        cells.shape[1] == 3 and 0 <= cells.min() <= body.values.max() <= USUAL_EDGE_COUNT
    )
    if (size > 2 and is_binary.all()) or (may_count_edges and not request.lifting):
        doubt = f"line {top} may be no header: then delete it, or for edge counts {AS_A_BASE}"
    elif len(cells) == rows and is_binary[-1] and cells[-1].any() and (stands_apart or is_rare):
        doubt = f"line {below.lines[-1]} may mark the columns that are sent, and then a row is lost"
    punctured = np.flatnonzero(np.repeat(cells[rows:] == 0, size))
    return Reading(H, lifting=size, punctured=tuple(punctured.tolist()), doubt=doubt)


def _lifted(table: Table, size: int, request: Request) -> scipy.sparse.csr_array:
    """Row i of a block with shift s has its one in column (i + s) mod size."""
    cells = table.entries
    is_sum = np.isin(cells, FIRST_SUM - np.arange(len(table.sums)))
    is_shift = (cells >= 0) & (cells < 1e10) & (cells == np.round(cells))
    cause = "a shift is a whole number, or -1 for an empty block, not {}"
    refuse_first(~(is_shift | is_sum | (cells == -1)), table.lines, cause, cells)
    summed = [(*at, s) for at in np.argwhere(is_sum) for s in table.sums[FIRST_SUM - cells[*at]]]
    terms = np.vstack([np.column_stack([*np.nonzero(is_shift), cells[is_shift]]), *summed])
    rows, columns, shifts = terms.astype(np.int64).T
    lines = None if table.lines is None else table.lines[rows]
    if request.format != "shifts-modulo":
        cause = (
            f"the shift {{}} is not below the block size {size}. WiMAX scales such shifts; to take "
            "them modulo, as 5G does, state --format shifts-modulo (format: shifts-modulo)"
        )
        refuse_first(shifts >= size, lines, cause, shifts)
    shape = cells.shape[0] * size, cells.shape[1] * size
    require_limits(*shape, len(terms) * size)
    is_twice = repeats((rows * cells.shape[1] + columns) * size + shifts % size)
    refuse_first(is_twice, lines, "a block has the shift {} twice, which cancels", shifts % size)
    within = np.arange(size)[:, None]
    ones = rows * size + within, columns * size + (within + shifts) % size
    return from_entries(ones[0].ravel(), ones[1].ravel(), shape)
