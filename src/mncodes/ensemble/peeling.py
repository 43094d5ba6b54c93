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

_FAINT_GUESS = 1e-6
"""A share of known messages that grows only if checks with two unknowns more than keep it up."""


def share_left_by_peeling(ensemble: Ensemble, with_guesses: bool = False) -> float:
    """The share of A's columns that stay unknown without noise.

    `with_guesses`, a faint guess is made wherever peeling ends, for as long as that leads on.
    Not for a chain, whose edges have different types at their two ends.
    """
    punctured = [kind for kind in ensemble.bits if kind.role == "message"]

    def share_left(from_checks: dict[str, float]) -> float:
        left = sum(
            kind.share * math.prod(from_checks[t] ** count for t, count in kind.sockets)
            for kind in punctured
        )
        return left / ensemble.share_of("message")

    # The chance that a check's message is unknown, for each edge type of the punctured bits.
    from_checks = {edge_type: 1.0 for kind in punctured for edge_type, _ in kind.sockets}
    from_checks = _at_rest(punctured, list(ensemble.checks), from_checks)
    while with_guesses:
        guessed = {t: unknown * (1 - _FAINT_GUESS) for t, unknown in from_checks.items()}
        grown = _at_rest(punctured, list(ensemble.checks), guessed)
        if share_left(from_checks) - share_left(grown) < math.sqrt(_FAINT_GUESS):
            break
        from_checks = grown
    return share_left(from_checks)


def _at_rest(
    punctured: list[NodeKind], checks: list[NodeKind], from_checks: dict[str, float]
) -> dict[str, float]:
    """The chances that the checks' messages are unknown, once no more is learned."""
    for _ in range(_MAX_ROUNDS):
        # A bit's message is unknown if all its other checks' are.
        known = {t: 1 - _all_others(punctured, t, from_checks) for t in from_checks}
        # A check's message is known if all its other bits' are.
        before = from_checks
        from_checks = {t: 1 - _all_others(checks, t, known) for t in before}
        if max(before[t] - from_checks[t] for t in before) < _AT_REST:
            break
    return from_checks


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
