"""Peeling at infinite length: a check with one unknown bit gives that bit, and so on.

This is density evolution on erasures, where every sent bit has arrived and every punctured bit is
erased. A density is then one number, the chance that a message along an edge type is unknown.
"""

import math

from mncodes.ensemble.ensemble import Ensemble
from mncodes.ensemble.kinds import NodeKind

_MAX_ROUNDS = 5000
"""Several times the iterations that a receiver makes by default."""

_AT_REST = 1e-9
"""A change in a round below which nothing more is learned."""


def share_left_by_peeling(ensemble: Ensemble) -> float:
    """The share of A's columns that stay unknown without noise, if none is ever guessed.

    Not for a chain, whose edges have different types at their two ends.
    """
    punctured = [kind for kind in ensemble.bits if kind.role == "message"]
    # The chance that a check's message is unknown, for each edge type of the punctured bits.
    from_checks = {edge_type: 1.0 for kind in punctured for edge_type, _ in kind.sockets}
    for _ in range(_MAX_ROUNDS):
        # A bit's message is unknown if all its other checks' are.
        known = {t: 1 - _all_others(punctured, t, from_checks) for t in from_checks}
        # A check's message is known if all its other bits' are.
        before = from_checks
        from_checks = {t: 1 - _all_others(list(ensemble.checks), t, known) for t in before}
        if max(before[t] - from_checks[t] for t in before) < _AT_REST:
            break
    left = sum(
        kind.share * math.prod(from_checks[t] ** count for t, count in kind.sockets)
        for kind in punctured
    )
    return left / ensemble.share_of("message")


def _all_others(kinds: list[NodeKind], edge_type: str, chances: dict[str, float]) -> float:
    """The chance that something holds on all other edges of the node at an edge of this type.

    `chances` gives it for one edge of each type. It is 1 for a type that is not listed.
    """
    edges = holding = 0.0
    for kind in kinds:
        others = dict(kind.sockets)
        if edge_type in others:
            own_edges = kind.share * others[edge_type]
            others[edge_type] -= 1
            edges += own_edges
            holding += own_edges * math.prod(chances.get(t, 1) ** n for t, n in others.items())
    return holding / edges
