"""A table that is the matrix itself: 0s and 1s, or in a protograph's base the numbers of edges."""

import numpy as np
import scipy.sparse

from mncodes.basics.errors import InputError
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.formats.matrices.body import Body
from mncodes.formats.matrices.cells import FIRST_SUM
from mncodes.formats.matrices.reading import Reading, Request, Table, refuse_first, require_limits
from mncodes.formats.matrices.table import AS_A_BASE, USUAL_EDGE_COUNT, other_layout, table_in


def read_dense(body: Body, request: Request) -> Reading:
    may_have_labels = not (request.is_base or request.format or request.lifting)
    reading = dense_table(table_in(body, may_have_labels=may_have_labels), request)
    return reading._replace(doubt=other_layout(body) or reading.doubt)


def dense_table(table: Table, request: Request) -> Reading:
    entries = values = table.entries
    if scipy.sparse.issparse(entries):
        require_limits(entries.shape[0], entries.shape[1], entries.nnz)
        entries = scipy.sparse.csr_array(entries)
        values = entries.data
    if table.sums:
        refuse_first(
            values <= FIRST_SUM,
            table.lines,
            "only a table of shifts has sums, in a --matrix with a lifting",
        )
    if request.is_base:
        is_count = (values >= 0) & (values <= MAX_WEIGHT) & (values == np.round(values))
        cause = "a base counts edges, but an entry is {}. A table of shifts goes in a --matrix"
        refuse_first(~is_count, table.lines, cause, values)
        counts = scipy.sparse.csr_array(entries.astype(np.int64))
        is_spread = np.unique(counts.data).size >= USUAL_EDGE_COUNT < counts.data.max(initial=0)
        doubt = (
            "its entries spread as in a table of shifts, which belongs in a matrix file (--matrix)"
        )
        return Reading(counts, doubt=table.doubt or (doubt if is_spread else None))
    try:
        cause = "a matrix holds only 0 and 1, but an entry is {}"
        refuse_first((values != 0) & (values != 1), table.lines, cause, values)
    except InputError as error:
        if table.doubt or request.format or (values != np.round(values)).any():
            raise InputError(f"{error}; {table.doubt}" if table.doubt else error) from None
        hint = f". If the entries count edges, {AS_A_BASE}" if values.min() >= 0 else ""
        raise InputError(
            f"{error}{hint}. If they are shifts, give the block size as lifting"
        ) from None
    return Reading(as_binary_matrix(entries), doubt=table.doubt)
