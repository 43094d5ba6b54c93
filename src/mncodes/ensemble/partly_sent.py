"""MN codes in which some message bits are also sent, as in the codes of most standards.

A *sent* column has a row with K = L = 1 to itself, whose transmitted bit repeats it. Every other
row says how many of its ones lie in sent columns, so that no row gets too many unknown bits.

A row has K ones in A and L in B. One with L = 1 has a noise bit that no other row checks, so what
it tells its message bits is never certain. A column's ones in such rows are its *unsure* ones.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from mncodes.basics.errors import InputError, require_integer, shown
from mncodes.ensemble.families import (
    kind_of,
    linked_by_name,
    normalised,
    require_rate_up_to_one,
    require_weight,
)
from mncodes.ensemble.kinds import NodeKind, Parts

SURE_EDGE_TYPES = ("A", "S")
"""The edge types of the rows with L = 2: to columns that are not sent, and to those that are."""

_EDGE_TYPES = {
    "own": "the rows with K = L = sent = 1 and the sent columns",
    "A": "columns that are not sent, in rows with L = 2",
    "A1": "columns that are not sent, in rows with L = 1",
    "S": "sent columns, in rows with L = 2",
    "S1": "sent columns, in other rows with L = 1 than their own",
}
"""Which ones of A have each edge type, in the words of an error message."""


class Row(NamedTuple):
    """A kind of row of [A | B]."""

    K: int
    L: int
    sent: int = 0
    """How many of its K ones lie in sent columns."""

    @property
    def sockets(self) -> dict[str, int]:
        """Its ones in A, counted by edge type."""
        if self == OWN_ROW:
            return {"own": 1}
        if self.L == 1:
            return {"A1": self.K - self.sent, "S1": self.sent}
        return {"A": self.K - self.sent, "S": self.sent}


OWN_ROW = Row(K=1, L=1, sent=1)


class Column(NamedTuple):
    """A kind of column of A."""

    weight: int
    unsure: int
    """Its ones in rows with L = 1. A sent column's own row is one of them."""
    sent: bool = False

    @property
    def sockets(self) -> dict[str, int]:
        """Its ones, counted by edge type."""
        sure = self.weight - self.unsure
        if self.sent:
            return {"S": sure, "S1": self.unsure - 1, "own": 1}
        return {"A": sure, "A1": self.unsure}


def says_what_is_sent(*tables: Any) -> bool:
    """Whether any of these tables of rows or columns has a key with the third entry, `sent`."""
    keys = [key for table in tables if isinstance(table, Mapping) for key in table]
    return any(isinstance(key, tuple) and len(key) == 3 for key in keys)


def partly_sent(given_rows: Any, given_columns: Any) -> Parts:
    """The parts, from the shares of rows by (K, L, sent) and of columns by (weight, unsure, sent).

    Both are as the user gave them, and are checked here.
    """
    rows = {_row(key): share for key, share in normalised("rows", given_rows).items()}
    if not isinstance(given_columns, Mapping):
        raise InputError("beside `sent`, every kind of column must give its unsure ones")
    columns = {_column(key): share for key, share in normalised("columns", given_columns).items()}
    # The keys (2, 2) and (2, 2, 0) are one kind, and have been merged above.
    listed = sum(1 for share in [*given_rows.values(), *given_columns.values()] if share)
    if len(rows) + len(columns) < listed:
        raise InputError("a kind of row or column is listed twice")
    mean_K = sum(row.K * share for row, share in rows.items())
    mean_C = sum(column.weight * share for column, share in columns.items())
    require_rate_up_to_one(mean_K, mean_C)
    # There are mean_C / mean_K rows per message bit.
    counts = {row: share * mean_C / mean_K for row, share in rows.items()}
    for edge_type, meaning in _EDGE_TYPES.items():
        in_rows, in_columns = _ones(counts, edge_type), _ones(columns, edge_type)
        # The tolerance allows for shares that were written down with a few decimals.
        if not math.isclose(in_rows, in_columns, rel_tol=1e-3):
            raise InputError(
                f"rows and columns disagree on the ones of {meaning}: {in_rows:.5g} and "
                f"{in_columns:.5g} for each message bit"
            )
    return parts_of(counts, columns)


def parts_of(rows: Mapping[Row, float], columns: Mapping[Column, float]) -> Parts:
    """The parts, from how many rows and columns of each kind there are per message bit.

    The rows with each L get a square block of B, whose edge type is "B1" or "B2".
    """
    # Sent columns and their rows both come first, so that their numbers are rounded alike.
    bits: list[NodeKind] = [
        kind_of("message", columns[column], column.sockets)
        for column in sorted(columns, key=lambda column: not column.sent)
    ]
    for L in sorted({row.L for row in rows}):
        block_share = sum(share for row, share in rows.items() if row.L == L)
        bits.append(kind_of("noise", block_share, {f"B{L}": L}))
    checks = [
        kind_of("check", rows[row], row.sockets | {f"B{row.L}": row.L})
        for row in sorted(rows, key=lambda row: (row.L, row != OWN_ROW))
    ]
    return linked_by_name(bits, checks)


def _ones(kinds: Mapping[Any, float], edge_type: str) -> float:
    """The ones of this edge type per message bit, from the count of each `Row` or `Column`."""
    return sum(kind.sockets.get(edge_type, 0) * count for kind, count in kinds.items())


def _row(key: Any) -> Row:
    """The row that a user's key (K, L) or (K, L, sent) names, once checked."""
    if not (isinstance(key, tuple) and len(key) in (2, 3)):
        raise InputError("rows must map (K, L, sent) to shares")
    K, L, sent = Row(*key)
    K = require_weight("K", K)
    return Row(K, require_integer("beside `sent`, L", L, 1, 2), require_integer("sent", sent, 0, K))


def _column(key: Any) -> Column:
    """The column that a user's key (weight, unsure) or (weight, unsure, sent) names, checked."""
    if not (isinstance(key, tuple) and len(key) in (2, 3)):
        raise InputError("beside `sent`, every kind of column must give its unsure ones")
    weight, unsure, sent = Column(*key)
    if sent not in (True, False):
        raise InputError(f"a column's sent must be true or false, not {shown(sent)}")
    weight = require_weight("a column's weight", weight)
    name = "a sent column's unsure, which counts its own row," if sent else "unsure"
    return Column(weight, require_integer(name, unsure, int(sent), weight), bool(sent))
