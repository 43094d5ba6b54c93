"""The kinds of node and the links of each family of codes."""

import math
from collections.abc import Mapping
from numbers import Real
from typing import Any, TypeVar

from mncodes.basics.errors import InputError, require_integer
from mncodes.ensemble.kinds import Link, NodeKind, Parts, Role

MAX_WEIGHT = 1000

Weights = int | Mapping[int, float]
"""One weight for all, or the share of nodes that has each."""

Columns = Weights | Mapping[tuple[int, int], float] | Mapping[tuple[int, int, bool], float]
"""Or the share with each weight and number of its ones in rows with L = 1, and perhaps if sent."""

Key = TypeVar("Key")


def gallager(columns: Weights, rows: Weights) -> Parts:
    columns, rows = _weights("columns", columns), _weights("rows", rows)
    checks_a_bit = _mean(columns) / _mean(rows)
    if checks_a_bit >= 1:
        raise InputError("rows must be heavier than columns, or no room is left for a message")
    sent = 1 / (1 - checks_a_bit)
    redundant = sent - 1
    bits = [kind_of("noise", sent * share, {"B": weight}) for weight, share in columns.items()]
    checks = [kind_of("check", redundant * share, {"B": weight}) for weight, share in rows.items()]
    return linked_by_name(bits, checks)


def irregular(
    rows: Mapping[tuple[int, int], float], given: Columns, noise_columns: Weights | None
) -> Parts:
    shares, split = normalised("rows", rows), split_columns(given)
    columns = _weights("columns", _by_weight(split) if split else given)  # type: ignore[arg-type]
    if not all(isinstance(pair, tuple) and len(pair) == 2 for pair in shares):
        raise InputError("rows must map pairs (K, L) to shares")
    # By rising L, like the noise bits, so that B's blocks lie on its diagonal.
    kinds = sorted(
        (require_weight("L", L), require_weight("K", K), share) for (K, L), share in shares.items()
    )
    mean_K, mean_C = sum(K * share for _, K, share in kinds), _mean(columns)
    if mean_K > mean_C + 1e-9:
        raise InputError(f"the mean K, {mean_K:g}, exceeds the mean C, {mean_C:g}: a rate above 1")
    M, in_blocks = mean_C / mean_K, noise_columns is None

    # A row with a noise bit of its own never becomes certain. So each message bit gets its fair
    # number of such rows, and none is left with them alone.
    unsure_share = sum(K * share for L, K, share in kinds if L == 1 and in_blocks) / mean_K
    if split:
        held = sum(unsure * share for (_, unsure), share in split.items()) / mean_C
        if not math.isclose(held, unsure_share, abs_tol=1e-4):
            raise InputError(
                f"rows with L = 1 hold {unsure_share:.2%} of A's ones, but the columns' unsure "
                f"ones make {held:.2%}"
            )
    split = split or {
        (C, unsure): share * part
        for C, share in columns.items()
        for unsure, part in around(unsure_share * C).items()
    }
    bits = [
        kind_of("message", n, {"A": C - unsure, "A1": unsure}) for (C, unsure), n in split.items()
    ]
    if noise_columns is None:
        for L in dict.fromkeys(L for L, _, _ in kinds):
            share = sum(share for other, _, share in kinds if other == L)
            bits.append(kind_of("noise", M * share, {f"B{L}": L}))
        sockets = [{"A1" if L == 1 else "A": K, f"B{L}": L} for L, K, _ in kinds]
    else:
        noise, mean_L = _weights("noise_columns", noise_columns), sum(L * s for L, _, s in kinds)
        if not math.isclose(_mean(noise), mean_L, rel_tol=1e-6):
            raise InputError(
                f"B is square, so noise_columns need the rows' mean L, {mean_L:g}, not "
                f"{_mean(noise):g}"
            )
        bits += [kind_of("noise", M * share, {"B": weight}) for weight, share in noise.items()]
        sockets = [{"A": K, "B": L} for L, K, _ in kinds]
    checks = [
        kind_of("check", M * share, own) for (_, _, share), own in zip(kinds, sockets, strict=True)
    ]
    return linked_by_name(bits, checks)


def split_columns(columns: Any) -> dict[tuple[int, int], float]:
    """Empty unless the columns say how many of their ones are unsure."""
    if not (isinstance(columns, Mapping) and any(isinstance(key, tuple) for key in columns)):
        return {}
    if not all(isinstance(key, tuple) and len(key) == 2 for key in columns):
        raise InputError("give the unsure ones of every kind of column, or of none")
    return {
        (require_weight("a column's weight", C), require_integer("unsure", unsure, 0, C)): share
        for (C, unsure), share in normalised("columns", columns).items()
    }


def _by_weight(split: dict[tuple[int, int], float]) -> dict[int, float]:
    return {weight: sum(n for (C, _), n in split.items() if weight == C) for weight, _ in split}


def around(mean: float) -> dict[int, float]:
    """Shares of the whole numbers on either side of `mean` that have that mean."""
    below = math.floor(mean + 1e-9)
    excess = mean - below
    return {below: 1 - excess, below + 1: excess} if excess > 1e-9 else {below: 1.0}


def kind_of(role: Role, share: float, sockets: dict[str, int]) -> NodeKind:
    return NodeKind(
        role, share, tuple((edge_type, count) for edge_type, count in sockets.items() if count)
    )


def linked_by_name(bits: list[NodeKind], checks: list[NodeKind]) -> Parts:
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
    shares = normalised(name, weights if isinstance(weights, Mapping) else {weights: 1})
    return {
        require_weight(f"a weight in {name}", weight): share for weight, share in shares.items()
    }


def normalised(name: str, shares: Mapping[Key, float]) -> dict[Key, float]:
    valid = isinstance(shares, Mapping) and all(
        isinstance(s, Real) and 0 <= s < math.inf for s in shares.values()
    )
    if not valid or not (total := sum(shares.values())):
        raise InputError(f"{name} need shares of 0 or more, and not all 0")
    return {key: share / total for key, share in shares.items() if share}


def _mean(weights: dict[int, float]) -> float:
    return sum(weight * share for weight, share in weights.items())


def shares_of_nodes(name: str, shares_of_edges: Weights) -> Weights:
    """A node of weight w holds w edges."""
    if not isinstance(shares_of_edges, Mapping):
        return shares_of_edges
    return {weight: share / weight for weight, share in _weights(name, shares_of_edges).items()}
