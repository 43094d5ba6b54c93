"""A protograph's base in a file: a table of edge counts, in any matrix format."""

import warnings
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.basics.errors import InputError, blaming
from mncodes.ensemble.families import MAX_WEIGHT
from mncodes.formats.files import StrPath, read_bytes
from mncodes.formats.matrices.matrix_content import parse_content
from mncodes.formats.stored import MatrixFile, Table

_MOST_ENTRIES = 100_000
"""As for a base that is typed."""

_USUAL_COUNT = 5
"""Known protographs seldom join a check and a bit by more edges, while shifts spread widely."""

_AS_A_MATRIX = "Shifts belong in a matrix file (--matrix), with their block size"


def read_base(path: StrPath) -> list[list[int]]:
    """The edges between each kind of check (a row) and of bit."""
    data = read_bytes(path)
    with blaming(path):
        table = _as_table(parse_content(data, is_base=True))
        counts = _edge_counts(table)
        notes = table.notes + _caveats(counts)
    for note in notes:
        warnings.warn(f"{path}: {note}", stacklevel=2)
    return counts.tolist()


def _as_table(found: MatrixFile | Table) -> Table:
    if isinstance(found, Table):
        return found
    if found.lifting:
        raise _shifts_refused(f"its header gives a block size of {found.lifting}")
    checks, bits = found.H.shape
    if checks > bits and not found.is_oriented:
        turned = f"{checks} × {bits} is read as {bits} checks on {checks} bits"
        return Table(found.H.T, notes=(*found.notes, turned))
    return Table(found.H, notes=found.notes)


def _edge_counts(table: Table) -> NDArray[np.int64]:
    entries: Any = table.entries
    if table.further_shifts:
        raise _shifts_refused("it has sums of circulants")
    if not 0 < entries.shape[0] * entries.shape[1] <= _MOST_ENTRIES:
        raise InputError(
            f"a base has 1 to {_MOST_ENTRIES:,} entries, not {entries.shape[0]:,} × "
            f"{entries.shape[1]:,}; a whole code is a matrix file (--matrix)"
        )
    entries = (entries.toarray() if scipy.sparse.issparse(entries) else entries).astype(np.float64)
    for wrong in entries[entries != np.round(entries)][:1]:
        raise InputError(f"a base counts edges in whole numbers, not {wrong:g}")
    for wrong in entries[(entries < 0) | (entries > MAX_WEIGHT)][:1]:
        raise _shifts_refused(f"it holds {wrong:g}")
    return entries.astype(np.int64)


def _caveats(counts: NDArray[np.int64]) -> tuple[str, ...]:
    """Without a mark for empty blocks, only their spread tells shifts from counts."""
    used = counts[counts > 0]
    if np.unique(used).size < _USUAL_COUNT or used.max() <= _USUAL_COUNT:
        return ()
    if np.median(used) > _USUAL_COUNT:
        raise InputError(
            f"with entries up to {used.max()}, this looks like a table of shifts. {_AS_A_MATRIX}. "
            "If they do count edges, write the base as a list of rows"
        )
    return (f"entries up to {used.max()} were read as edge counts. {_AS_A_MATRIX}",)


def _shifts_refused(sign: str) -> InputError:
    return InputError(f"a base counts edges, but this is a table of shifts: {sign}. {_AS_A_MATRIX}")
