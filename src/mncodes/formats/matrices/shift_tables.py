"""Quasi-cyclic codes from tables of shifts, and what else such a table could mean."""

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import from_entries, require_room
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.formats.matrices.text_cells import Line, table_in, whole_numbers
from mncodes.formats.stored import MatrixFile, Table

AS_A_BASE = "give the file as a protograph's base, {protograph: {base: FILE}}"

_ONLY_SHIFTS = "lifting applies only to a table of shifts"


def fits_its_header(lines: list[Line]) -> bool:
    """The header has the block columns and block rows, in either order, and the block size."""
    header = whole_numbers(lines[0][1])
    if len(header) != 3 or min(header) < 1 or max(header) == 1 or len(lines) < 2:
        return False
    widths = {len(cells) for _, cells in lines[1:]}
    return any(
        widths == {columns} and len(lines) - 1 in (rows, rows + 1)
        for columns, rows in (header[:2], header[1::-1])
    )


def lift_by_header(lines: list[Line], lifting: int | None) -> MatrixFile:
    """A header that fits; the shifts; and perhaps a line that marks which columns are sent."""
    first, second, size = whole_numbers(lines[0][1])
    rows = second if len(lines[1][1]) == first else first
    if lifting not in (None, size):
        raise InputError(f"line {lines[0][0]}: the block size is {size}, but lifting is {lifting}")
    table = table_in(lines[1 : rows + 1])
    H = _lifted(table, size)
    punctured = _unsent_columns(lines[-1], size) if len(lines) > rows + 1 else ()
    notes = []
    if size > 2 and _holds_only(table, 0, 1):
        notes.append(
            "every shift is 0 or 1, and each 0 became an identity block. If the table is H "
            f"itself, delete line {lines[0][0]}; if it is a base graph, do so and {AS_A_BASE}"
        )
    if not lifting and len(lines) == 2 and table.entries.shape == (1, 3):
        notes.append(
            f"line {lines[0][0]} was taken for a header with block size {size}. If both lines "
            f"count edges, {AS_A_BASE}"
        )
    return MatrixFile(H, lifting=size, punctured=punctured, notes=tuple(notes))


def lift_table(table: Table, size: int) -> MatrixFile:
    """A table without a header, which only the user's lifting declares to be shifts."""
    is_sparse = scipy.sparse.issparse(table.entries)
    values = table.stored_values()
    # Blocks of 2 have no other shifts, so a typed table gets a note instead.
    could_be_small_blocks = size <= 2 and table.line is not None
    if _holds_only(table, 0, 1) and not could_be_small_blocks:
        rows, columns = table.entries.shape
        raise InputError(
            f"{_ONLY_SHIFTS}, and this looks like a base graph of {np.count_nonzero(values):,} "
            f"ones, without shifts. For its lifts, {AS_A_BASE}; for H itself, leave lifting out. "
            f"If 0 and 1 are shifts, write them as text below the header '{columns} {rows} {size}'"
        )
    if is_sparse and not (values < 0).any():
        raise InputError(
            f"{_ONLY_SHIFTS}, and a sparse one cannot tell shift 0 from an empty block. Save it "
            f"dense, with -1 for an empty block; or if it counts edges, {AS_A_BASE}"
        )
    require_memory(40 * table.entries.shape[0] * table.entries.shape[1], "this table of shifts")
    dense = table.entries.toarray() if is_sparse else table.entries
    table = table._replace(entries=dense.astype(np.float64))
    H = _lifted(table, size)
    return MatrixFile(H, lifting=size, notes=(*table.notes, *_caveats(table, size)))


def _unsent_columns(line: Line, size: int) -> tuple[int, ...]:
    marks = table_in([line])
    if not _holds_only(marks, 0, 1):
        raise InputError(f"line {line[0]}: mark each block column as sent (1) or not (0)")
    return tuple(np.flatnonzero(np.repeat(marks.entries == 0, size)).tolist())


def _holds_only(table: Table, *values: int) -> bool:
    return not table.further_shifts and bool(np.isin(table.stored_values(), values).all())


def _caveats(table: Table, size: int) -> list[str]:
    notes = []
    if table.block_size not in (None, size):
        notes.append(f"lifting is {size}, but the file gives a block size of {table.block_size}")
    if table.entries.min() >= 0:
        notes += _other_readings(table, size)
    elif size > 1 and (_holds_only(table, -1, 0) or _holds_only(table, -1, 1)):
        notes.append(
            f"all shifts are equal, which gives {size} separate copies of one small code. If the "
            f"table is a base graph, write 1 for an edge and 0 for none, and {AS_A_BASE}"
        )
    if max([table.entries.max(), *(shift for *_, shift in table.further_shifts)]) >= size:
        notes.append(
            f"shifts of {size} or more are taken modulo it, as in 5G; WiMAX scales them instead"
        )
    return notes


def _other_readings(table: Table, size: int) -> list[str]:
    """Of a table in which nothing marks an empty block."""
    rows, columns = table.entries.shape
    is_zero = table.entries == 0
    for row, column, _ in table.further_shifts:
        is_zero[row, column] = False
    readings = []
    if is_zero.any():
        readings.append("If 0 marks an empty block, write -1 there.")
    if not table.further_shifts and table.entries.max() <= MAX_WEIGHT:
        readings.append(f"If the entries count edges, {AS_A_BASE}.")
    if columns in (2, 3) and rows > columns:
        readings.append("If each line names a row and a column, write the table out in full.")
    if not readings:
        return []
    return [
        f"no block is marked as empty, so every entry was read as a shift. {' '.join(readings)} "
        f"In text, the header '{columns} {rows} {size}' confirms that they are shifts"
    ]


def _lifted(table: Table, size: int) -> scipy.sparse.csr_array:
    """Row i of a block with shift s has its one in column (i + s) mod size."""
    shifts = table.entries
    for wrong in shifts[(shifts < -1) | (shifts > 1e10) | (shifts != np.round(shifts))][:1]:
        raise InputError(f"a shift must be a whole number, or -1 for an empty block, not {wrong:g}")
    first_terms = np.column_stack([*np.nonzero(shifts >= 0), shifts[shifts >= 0]])
    terms = np.vstack([first_terms, *table.further_shifts]).astype(np.int64)
    shape = (shifts.shape[0] * size, shifts.shape[1] * size)
    require_room(*shape, len(terms) * size)
    terms[:, 2] %= size
    distinct, repeats = np.unique(terms, axis=0, return_counts=True)
    for row, column, shift in distinct[repeats > 1][:1]:
        raise InputError(f"block [{row}, {column}] has the shift {shift} twice, which cancels")
    block_rows, block_columns, own = terms.T[:, :, None]
    within = np.arange(size)
    rows = block_rows * size + within
    columns = block_columns * size + (within + own) % size
    return from_entries(rows.ravel(), columns.ravel(), shape)
