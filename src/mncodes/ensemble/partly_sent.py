"""MN codes in which some message bits are also sent, as in the codes of most standards.

A *sent* column has a row with K = L = 1 to itself, whose transmitted bit repeats it. Every other
row says how many of its ones lie in sent columns, so that no row gets too many unknown bits.
"""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

from mncodes.basics.errors import InputError, require_integer
from mncodes.ensemble.families import kind_of, linked_by_name, normalised, require_weight
from mncodes.ensemble.kinds import NodeKind, Parts

SURE_EDGE_TYPES = ("A", "S")
"""Where the columns that are not sent, and those that are, meet the rows with L = 2."""

_EDGE_TYPES = {
    "own": "the rows with K = L = sent = 1 and the sent columns",
    "A": "columns that are not sent, in rows with L = 2",
    "A1": "columns that are not sent, in rows with L = 1",
    "S": "sent columns, in rows with L = 2",
    "S1": "sent columns, in other rows with L = 1 than their own",
}


class Row(NamedTuple):
    K: int
    L: int
    sent: int = 0

    @property
    def sockets(self) -> dict[str, int]:
        if self == OWN_ROW:
            return {"own": 1}
        unsure = "1" * (self.L == 1)
        return {f"A{unsure}": self.K - self.sent, f"S{unsure}": self.sent}


OWN_ROW = Row(K=1, L=1, sent=1)


class Column(NamedTuple):
    weight: int
    unsure: int
    """Its ones in rows with L = 1. A sent column's own row is one of them."""
    sent: bool = False

    @property
    def sockets(self) -> dict[str, int]:
        sure = self.weight - self.unsure
        if self.sent:
            return {"S": sure, "S1": self.unsure - 1, "own": 1}
        return {"A": sure, "A1": self.unsure}


def says_what_is_sent(*tables: Any) -> bool:
    keys = [key for table in tables if isinstance(table, Mapping) for key in table]
    return any(isinstance(key, tuple) and len(key) == 3 for key in keys)


def partly_sent(given_rows: Any, given_columns: Any) -> Parts:
    rows = {_row(key): share for key, share in normalised("rows", given_rows).items()}
    if not isinstance(given_columns, Mapping):
        raise InputError("beside `sent`, every kind of column must give its unsure ones")
    columns = {_column(key): share for key, share in normalised("columns", given_columns).items()}
    if len(rows) + len(columns) < sum(map(bool, [*given_rows.values(), *given_columns.values()])):
        raise InputError("a kind of row or column is listed twice")
    mean_K = sum(row.K * share for row, share in rows.items())
    mean_C = sum(column.weight * share for column, share in columns.items())
    if mean_K > mean_C + 1e-9:
        raise InputError(f"the mean K, {mean_K:g}, exceeds the mean C, {mean_C:g}: a rate above 1")
    counts = {row: share * mean_C / mean_K for row, share in rows.items()}
    for edge_type, meaning in _EDGE_TYPES.items():
        in_rows, in_columns = _ones(counts, edge_type), _ones(columns, edge_type)
        if not math.isclose(in_rows, in_columns, rel_tol=1e-3):
            raise InputError(
                f"rows and columns disagree on the ones of {meaning}: {in_rows:.5g} and "
                f"{in_columns:.5g} for each message bit"
            )
    return parts_of(counts, columns)


def parts_of(rows: Mapping[Row, float], columns: Mapping[Column, float]) -> Parts:
    """From how many of each kind there are for a message bit."""
    # Sent columns and their rows both come first, so that their numbers are rounded alike.
    bits: list[NodeKind] = [
        kind_of("message", columns[column], column.sockets)
        for column in sorted(columns, key=lambda column: not column.sent)
    ]
    for L in sorted({row.L for row in rows}):
        bits.append(kind_of("noise", sum(n for row, n in rows.items() if row.L == L), {f"B{L}": L}))
    checks = [
        kind_of("check", rows[row], row.sockets | {f"B{row.L}": row.L})
        for row in sorted(rows, key=lambda row: (row.L, row != OWN_ROW))
    ]
    return linked_by_name(bits, checks)


def _ones(kinds: Mapping[Any, float], edge_type: str) -> float:
    return sum(kind.sockets.get(edge_type, 0) * count for kind, count in kinds.items())


def _row(key: Any) -> Row:
    if not (isinstance(key, tuple) and len(key) in (2, 3)):
        raise InputError("rows must map (K, L, sent) to shares")
    K, L, sent = Row(*key)
    K = require_weight("K", K)
    return Row(K, require_integer("beside `sent`, L", L, 1, 2), require_integer("sent", sent, 0, K))


def _column(key: Any) -> Column:
    if not (isinstance(key, tuple) and len(key) in (2, 3)):
        raise InputError("beside `sent`, every kind of column must give its unsure ones")
    weight, unsure, sent = Column(*key)
    if sent not in (True, False):
        raise InputError(f"a column's sent must be true or false, not {sent!r}")
    weight = require_weight("a column's weight", weight)
    name = "a sent column's unsure, which counts its own row," if sent else "unsure"
    return Column(weight, require_integer(name, unsure, int(sent), weight), bool(sent))
