"""A table that is the matrix itself: 0s and 1s, or in a protograph's base the numbers of edges."""

from typing import Any

import numpy as np
import scipy.sparse

from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.formats.matrices.body import FIRST_SUM, Body
from mncodes.formats.matrices.head import require_declared_size
from mncodes.formats.matrices.reading import (
    AS_A_BASE,
    USUAL_EDGE_COUNT,
    MisfitError,
    Reading,
    Request,
    first,
    require_within_limits,
)
from mncodes.formats.matrices.table import Table, numbering, other_meaning, table_in


def read_dense(body: Body, request: Request) -> Reading:
    table = table_in(body)
    if not (request.is_base or request.format or table.is_counted):
        # Four in a row cannot be 0s and 1s, nor one wrong digit among them.
        top, left = numbering(table, least=4)
        lines: Any = table.lines
        table = table._replace(entries=table.entries[top:, left:], lines=lines[top:])
    reading = dense_table(table, request)
    if not table.is_counted:
        require_declared_size(body.head, reading.H.shape)
    return reading._replace(doubt=other_meaning(body, table) or reading.doubt)


def dense_table(table: Table, request: Request) -> Reading:
    """The table may be stored sparse."""
    entries = table.entries
    if scipy.sparse.issparse(entries):
        require_within_limits(*entries.shape, entries.nnz)
        entries = scipy.sparse.csr_array(entries)
        entries.sum_duplicates()
    values = entries.data if scipy.sparse.issparse(entries) else entries
    if request.is_base:
        is_wrong = ~((values >= 0) & (values <= MAX_WEIGHT) & (values == np.round(values)))
    else:
        is_wrong = (values != 0) & (values != 1)
    if (wrong := first(is_wrong)) is not None:
        raise _misfit(table, values, wrong, request)
    if not request.is_base:
        return Reading(as_binary_matrix(entries))
    counts = scipy.sparse.csr_array(entries.astype(np.int64))
    counts.eliminate_zeros()
    doubt = None
    if any(numbering(table, least=3)):
        doubt = "its first row or column counts up, and may only number the others: then delete it"
    elif np.unique(counts.data).size >= USUAL_EDGE_COUNT < counts.data.max():
        doubt = f"with entries up to {counts.data.max()} it may hold shifts, as a matrix file does"
    return Reading(counts, doubt=doubt)


def _misfit(table: Table, values: np.ndarray, wrong: int, request: Request) -> MisfitError:
    value = float(values.flat[wrong])
    shown = "a sum" if value <= FIRST_SUM else f"{value:g}"
    line = table.line_of(wrong // values.shape[-1])
    if request.is_base:
        cause = f"a base counts edges, from 0 to {MAX_WEIGHT}, but an entry is {shown}"
        return MisfitError(line, f"{cause}. Shifts belong in a matrix file (--matrix)")
    cause = f"a matrix holds only 0 and 1, but an entry is {shown}"
    if request.format or not value.is_integer() or (values.ndim == 1 and values.min() >= 0):
        return MisfitError(line, cause)
    if any(numbering(table, least=3)):
        cause += ". If the first row or column only numbers the others, delete it"
    if 0 <= values.min() <= values.max() <= MAX_WEIGHT:
        cause += f". If the entries count edges, {AS_A_BASE}"
    size = f", which the file gives as {table.block_size}" if table.block_size else ""
    return MisfitError(line, f"{cause}. If they are shifts, give the block size as lifting{size}")
