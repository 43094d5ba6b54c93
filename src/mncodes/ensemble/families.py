"""The parts of Gallager codes and irregular MN codes, and the helpers that all families share.

A row of an MN code has K ones in A and L in B, and a column of A has C. A row with L = 1 has a
noise bit that no other row checks, so what it tells its message bits is never certain. A column's
ones in such rows are its *unsure* ones. They have the edge type "A1", and its others "A". The edge
type of B is "B", or "B1", "B2" and so on where B has a regular block for each L.
"""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, NamedTuple, TypeVar

from mncodes.basics.errors import InputError, require_integer
from mncodes.ensemble.kinds import Link, NodeKind, Parts, Role

MAX_WEIGHT = 1000
"""The most ones in a row or column: far more than a sparse code has."""

_MOST_KINDS = 10_000
"""Of rows, or of columns."""

_LARGEST_SHARE = 1e300
"""So that their sum is finite."""

_ROUNDING = 1e-9
"""Mean weights that differ by less than this are equal but for floating-point error."""

_TWO_DECIMALS, _THREE_DECIMALS = 0.005, 0.0005
"""The most that a share loses or gains when a table rounds it to so many places."""

Weights = int | Mapping[int, float]
"""One weight for all, or the share of nodes that has each."""

Columns = Weights | Mapping[tuple[int, int], float] | Mapping[tuple[int, int, bool], float]
"""A's columns: as `Weights`, or the share with each (weight, unsure) or (weight, unsure, sent)."""

Key = TypeVar("Key")


class _RowKind(NamedTuple):
    """L comes first, so that kinds sort by it."""

    L: int
    K: int
    share: float
    """Of all rows."""


def gallager(columns: Weights, rows: Weights) -> Parts:
    """The parts of a code whose bits are all sent, from the weights of its columns and rows."""
    columns, rows = _weights("columns", columns), _weights("rows", rows)
    checks_a_bit = _mean(columns) / _mean(rows)
    if checks_a_bit >= 1:
        raise InputError("rows must be heavier than columns, or no room is left for a message")
    # Per message bit. Each check takes away one free bit, so sent − redundant = 1.
    sent = 1 / (1 - checks_a_bit)
    redundant = sent - 1
    bits = [kind_of("noise", sent * share, {"B": weight}) for weight, share in columns.items()]
    checks = [kind_of("check", redundant * share, {"B": weight}) for weight, share in rows.items()]
    return linked_by_name(bits, checks)


def irregular(
    rows: Mapping[tuple[int, int], float], columns: Columns, noise_columns: Weights | None
) -> Parts:
    """The parts of an MN code with mixed weights.

    `rows` gives the share of rows with each (K, L). B has a regular block for each L, unless
    `noise_columns` gives its column weights; then no ones of A are set apart as unsure.
    """
    row_shares, split = normalised("rows", rows), split_columns(columns)
    weights = _weights("columns", _by_weight(split) if split else columns)  # type: ignore[arg-type]
    row_kinds = _row_kinds(row_shares)
    mean_K, mean_C = sum(row.K * row.share for row in row_kinds), _mean(weights)
    require_rate_up_to_one(mean_K, mean_C)
    checks_a_bit = mean_C / mean_K

    if noise_columns is None:
        unsure_share = sum(row.K * row.share for row in row_kinds if row.L == 1) / mean_K
    else:
        unsure_share = 0.0
    if split:
        _require_unsure_share(split, mean_C, unsure_share)
    else:
        split = _split_evenly(weights, unsure_share)
    message = [
        kind_of("message", share, {"A": C - unsure, "A1": unsure})
        for (C, unsure), share in split.items()
    ]
    if noise_columns is None:
        noise, checks = _noise_in_blocks(row_kinds, checks_a_bit)
    else:
        noise, checks = _noise_at_random(row_kinds, checks_a_bit, noise_columns)
    return linked_by_name(message + noise, checks)


def require_rate_up_to_one(mean_K: float, mean_C: float) -> None:
    """An MN code's rate is the mean weight of A's rows over that of its columns."""
    if mean_K > mean_C + _ROUNDING:
        raise InputError(f"the mean K, {mean_K:g}, exceeds the mean C, {mean_C:g}: a rate above 1")


def _row_kinds(shares: dict[tuple[int, int], float]) -> list[_RowKind]:
    """The rows of each (K, L) by rising L, like the noise bits: B's blocks lie on its diagonal."""
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in shares):
        raise InputError("rows must map pairs (K, L) to shares")
    return sorted(
        _RowKind(require_weight("L", L), require_weight("K", K), share)
        for (K, L), share in shares.items()
    )


def _require_unsure_share(
    split: dict[tuple[int, int], float], mean_C: float, in_rows: float
) -> None:
    """Refuse columns, by (weight, unsure), whose share of unsure ones is not that of the rows."""
    in_columns = sum(unsure * share for (_, unsure), share in split.items()) / mean_C
    # The tolerance allows for shares that were written down with a few decimals.
    if not math.isclose(in_columns, in_rows, abs_tol=1e-4):
        raise InputError(
            f"rows with L = 1 hold {in_rows:.2%} of A's ones, but the columns' unsure "
            f"ones make {in_columns:.2%}"
        )


def _split_evenly(weights: dict[int, float], unsure_share: float) -> dict[tuple[int, int], float]:
    """The share of columns with each (weight, unsure), if all have their fair part of unsure ones.

    Left to chance, some message bits would have only unsure ones, and never become certain.
    """
    return {
        (C, unsure): share * part
        for C, share in weights.items()
        for unsure, part in around(unsure_share * C).items()
    }


def _noise_in_blocks(
    rows: list[_RowKind], checks_a_bit: float
) -> tuple[list[NodeKind], list[NodeKind]]:
    """The kinds of noise bit and of check, where the rows with each L have a square block of B."""
    noise = []
    for L in sorted({row.L for row in rows}):
        block_share = sum(row.share for row in rows if row.L == L)
        noise.append(kind_of("noise", checks_a_bit * block_share, {f"B{L}": L}))
    checks = [
        kind_of("check", checks_a_bit * share, {"A1" if L == 1 else "A": K, f"B{L}": L})
        for L, K, share in rows
    ]
    return noise, checks


def _noise_at_random(
    rows: list[_RowKind], checks_a_bit: float, noise_columns: Weights
) -> tuple[list[NodeKind], list[NodeKind]]:
    """The kinds of noise bit and of check, where any column of B may meet any row."""
    weights = _weights("noise_columns", noise_columns)
    mean_L = sum(row.L * row.share for row in rows)
    if not math.isclose(_mean(weights), mean_L, rel_tol=1e-6):
        raise InputError(
            f"B is square, so noise_columns need the rows' mean L, {mean_L:g}, not "
            f"{_mean(weights):g}"
        )
    noise = [
        kind_of("noise", checks_a_bit * share, {"B": weight}) for weight, share in weights.items()
    ]
    checks = [kind_of("check", checks_a_bit * share, {"A": K, "B": L}) for L, K, share in rows]
    return noise, checks


def split_columns(columns: Any) -> dict[tuple[int, int], float]:
    """The share of columns with each (weight, unsure), or nothing if only weights are given."""
    if not (isinstance(columns, Mapping) and any(isinstance(key, tuple) for key in columns)):
        return {}
    if not all(isinstance(key, tuple) and len(key) == 2 for key in columns):
        raise InputError("give the unsure ones of every kind of column, or of none")
    return {
        (require_weight("a column's weight", C), require_integer("unsure", unsure, 0, C)): share
        for (C, unsure), share in normalised("columns", columns).items()
    }


def _by_weight(split: dict[tuple[int, int], float]) -> dict[int, float]:
    """The share of columns with each weight, from the shares with each (weight, unsure)."""
    weights = dict.fromkeys(weight for weight, _ in split)
    return {weight: sum(n for (C, _), n in split.items() if weight == C) for weight in weights}


def around(mean: float) -> dict[int, float]:
    """Shares of the whole numbers on either side of `mean` that have that mean."""
    below = math.floor(mean + _ROUNDING)
    excess = mean - below
    return {below: 1 - excess, below + 1: excess} if excess > _ROUNDING else {below: 1.0}


def kind_of(role: Role, share: float, sockets: dict[str, int]) -> NodeKind:
    """A kind of node, from its sockets by edge type. Types with a count of 0 are left out."""
    return NodeKind(
        role, share, tuple((edge_type, count) for edge_type, count in sockets.items() if count)
    )


def linked_by_name(bits: list[NodeKind], checks: list[NodeKind]) -> Parts:
    """The parts, with a link for each edge type that joins its sockets at bits and at checks."""
    edges: dict[str, float] = {}
    for kind in checks:
        for edge_type, count in kind.sockets:
            edges[edge_type] = edges.get(edge_type, 0) + kind.share * count
    return (
        tuple(bits),
        tuple(checks),
        tuple(Link(edge_type, edge_type, share) for edge_type, share in edges.items()),
    )


def require_weight(name: str, value: int) -> int:
    return require_integer(name, value, 1, MAX_WEIGHT)


def _weights(name: str, weights: Weights) -> dict[int, float]:
    """The share of nodes with each weight, adding up to 1. Errors call the argument `name`."""
    if not isinstance(weights, Mapping):
        return {require_weight(f"a weight in {name}", weights): 1.0}
    shares = normalised(name, weights)
    return {
        require_weight(f"a weight in {name}", weight): share for weight, share in shares.items()
    }


def normalised(name: str, shares: Mapping[Key, float]) -> dict[Key, float]:
    """The shares scaled to add up to 1, without those of 0. Errors call the argument `name`."""
    if isinstance(shares, Mapping) and len(shares) > _MOST_KINDS:
        raise InputError(f"{name} exceed the limit of {_MOST_KINDS:,} kinds")
    valid = isinstance(shares, Mapping) and all(
        isinstance(s, Real) and 0 <= s <= _LARGEST_SHARE for s in shares.values()
    )
    if not valid or not (total := sum(shares.values())):
        raise InputError(
            f"{name} need shares of 0 or more, up to {_LARGEST_SHARE:g}, and not all 0"
        )
    return {key: share / total for key, share in shares.items() if share}


def _mean(weights: dict[int, float]) -> float:
    return sum(weight * share for weight, share in weights.items())


def sum_notes(name: str, shares: Weights) -> list[str]:
    """A note if these shares miss a sum of 1 by more than rounding explains, as after a typo.

    Whole numbers, such as {2: 1, 4: 1}, are meant as ratios, and a sum of 100 as percentages.
    """
    if not isinstance(shares, Mapping):
        return []
    given = [float(share) for share in shares.values() if share]
    total = sum(given)
    if all(share.is_integer() for share in given) or round(total) == 100:
        return []
    slack = sum(_TWO_DECIMALS if share == round(share, 2) else _THREE_DECIMALS for share in given)
    if abs(total - 1) <= slack + _ROUNDING:
        return []
    return [f"{name} sums to {total:.4g}, and has been scaled to sum to 1; is a share mistyped?"]


def shares_of_nodes(name: str, shares_of_edges: Weights) -> Weights:
    """The share of nodes with each weight, up to a factor, from the share of edges at such nodes.

    A node of weight w holds w edges. A single weight comes back as it is.
    """
    if not isinstance(shares_of_edges, Mapping):
        return shares_of_edges
    return {weight: share / weight for weight, share in _weights(name, shares_of_edges).items()}
