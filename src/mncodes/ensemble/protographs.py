"""The parts of the ensemble that a protograph describes.

A protograph is a small graph. Its *base* has a row for each check and a column for each bit, and an
entry counts the edges between the two. A *lift* takes many copies of the graph and shuffles each
edge's ends among the copies. So every row and column is a kind, and every entry an edge type.
"""

from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import InputError, require_columns, require_numbers
from mncodes.ensemble.families import MAX_WEIGHT, kind_of, linked_by_name
from mncodes.ensemble.kinds import Parts, Role

_LARGEST_BASE = 100_000
"""In entries. Each may become an edge type, for which a solver keeps a density."""


def require_base_size(entries: int) -> None:
    if not 0 < entries <= _LARGEST_BASE:
        raise InputError(f"base must be a table of 1 to {_LARGEST_BASE:,} entries, a row a check")


def require_base(base: ArrayLike) -> NDArray[np.int64]:
    """The base as a table of whole numbers, once checked."""
    entries = require_numbers("base", base)
    require_base_size(entries.size if entries.ndim == 2 else 0)
    if not ((entries >= 0) & (entries <= MAX_WEIGHT) & (entries == np.round(entries))).all():
        raise InputError("base must count edges, from 0 up; a table of shifts is a matrix file")
    for axis, name in ((1, "row"), (0, "column")):
        empty = np.flatnonzero(entries.sum(axis=axis) == 0)
        if empty.size:
            raise InputError(f"{name} {empty[0]} of base is empty")
    return entries.astype(np.int64)


def protograph(base: NDArray[np.int64], punctured: Iterable[int]) -> Parts:
    """The parts of all lifts of the base. The `punctured` columns come first, as in [A | B]."""
    rows, columns = base.shape
    hidden = set(require_columns("punctured", punctured, columns).tolist())
    # Each row and column is one node in a copy of the base, and shares are per message bit.
    share = 1 / message_bits(columns, rows, columns - len(hidden))
    edge_types = [[f"{row},{column}" for column in range(columns)] for row in range(rows)]
    entries = base.tolist()
    bits = [
        kind_of(role_of(c in hidden), share, {edge_types[r][c]: entries[r][c] for r in range(rows)})
        for c in sorted(range(columns), key=lambda c: c not in hidden)
    ]
    checks = [
        kind_of("check", share, dict(zip(row_types, row_entries, strict=True)))
        for row_types, row_entries in zip(edge_types, entries, strict=True)
    ]
    return linked_by_name(bits, checks)


def can_solve_for_sent(sent: Any) -> bool:
    """Whether the punctured bits can be chosen freely: each check has a sent column to itself.

    `sent` is the matrix, dense or sparse, without its punctured columns.
    """
    return _matched_rows(sent) == sent.shape[0]


def forced_redundancy(base: NDArray[np.int64]) -> int:
    """How many rows of the base stand for checks that are redundant in every lift.

    That happens when some rows have fewer columns between them than they are many.
    """
    return len(base) - _matched_rows(base)


def _matched_rows(matrix: Any) -> int:
    """The most rows that can each have a nonzero entry in a column of its own.

    This is the structural rank: no matrix with the same zeros has a higher rank.
    """
    from scipy.sparse import csr_array
    from scipy.sparse.csgraph import structural_rank

    return int(structural_rank(csr_array(matrix)))


def role_of(is_hidden: bool) -> Role:
    return "message" if is_hidden else "noise"


def message_bits(bits: int, checks: int, sent: int) -> int:
    """Bits less checks, where `sent` of the bits are sent. Refuses a rate of 0, or above 1."""
    if bits <= checks:
        raise InputError(f"{checks} checks on {bits} bits leave no room for a message")
    if bits - checks > sent:
        raise InputError(f"{bits - checks} message bits in {sent} sent ones is a rate above 1")
    return bits - checks
