"""The saddle-point equations of an ensemble, as data that either solver can run.

For the regular code they read

    x̂ = x₁…x_{K−1}·y₁…y_L        x = tanh(F_s·ξ + Σ_{C−1} atanh x̂)
    ŷ = x₁…x_K·y₁…y_{L−1}        y = tanh(F_τ·ζ + Σ_{L−1} atanh ŷ)

in the gauge where the truth is +1. Each distribution is a numbered pool.
"""

from collections.abc import Mapping
from typing import Literal, NamedTuple

from mncodes.ensemble import Ensemble
from mncodes.ensemble.kinds import NodeKind, Role

Rule = Literal["bit", "check"]

Known = float | Mapping[str, float]
"""A start: the share of the bits' messages that are certain, in every port or in each."""

PRIOR_POOL: dict[Role, int] = {"message": 0, "noise": 1, "known": 2}


class Term(NamedTuple):
    weight: float
    inputs: tuple[int, ...]
    """One independent draw from each of these pools."""


class Update(NamedTuple):
    """The target becomes a mixture of the terms, each combined by the rule."""

    target: int
    rule: Rule
    terms: list[Term]


class Equations:
    def __init__(self, ensemble: Ensemble) -> None:
        self.pools = len(PRIOR_POOL)
        self.updates: list[Update] = []
        """One iteration, in order."""
        links = ensemble.links
        self.from_bit = {
            port: self._new_pool() for port in dict.fromkeys(k.bit_port for k in links)
        }
        """By port: π and ρ, which are the whole state of the iteration."""
        at_check = self._mix([(k.check_port, k.share, self.from_bit[k.bit_port]) for k in links])
        self.from_check = {port: self._new_pool() for port in at_check}
        """By port: π̂ and ρ̂."""
        self._add_node_updates(ensemble.checks, "check", at_check, self.from_check)
        at_bit = self._mix([(k.bit_port, k.share, self.from_check[k.check_port]) for k in links])
        self._add_node_updates(ensemble.bits, "bit", at_bit, self.from_bit)

        self.roles = {self.from_bit[port]: k.role for k in ensemble.bits for port, _ in k.sockets}
        """Whose messages each pool of the state holds."""
        anatomy = ensemble.anatomy
        scored_roles = {ensemble.bits[kind].role for kind in anatomy.scored}
        self.scored = [pool for pool, role in self.roles.items() if role in scored_roles]
        self.bit_terms = [Term(kind.share, _inputs(kind, at_bit)) for kind in ensemble.bits]
        self.check_terms = [Term(kind.share, _inputs(kind, at_check)) for kind in ensemble.checks]
        self.edge_terms = [
            Term(k.share, (self.from_bit[k.bit_port], self.from_check[k.check_port])) for k in links
        ]
        self.posterior = _normalised([self.bit_terms[kind] for kind in anatomy.scored])
        """A term for each kind of bit that counts towards the overlap."""
        self.certain = {PRIOR_POOL["known"], *(self.from_bit[p] for p in anatomy.certain_ports)}
        """The distributions that hold only x = 1 at the ferromagnet."""
        for target, rule, terms in self.updates:
            if rule == "check" and all(self.certain.issuperset(term.inputs) for term in terms):
                self.certain.add(target)

    def start(self, known: Known) -> list[tuple[int, int, float]]:
        """Each pool of the state, the pool of its prior, and its share of certain messages."""
        ports = {pool: port for port, pool in self.from_bit.items()}
        return [
            (pool, PRIOR_POOL[role], known[ports[pool]] if isinstance(known, Mapping) else known)
            for pool, role in self.roles.items()
        ]

    def _new_pool(self) -> int:
        self.pools += 1
        return self.pools - 1

    def _mix(self, arrivals: list[tuple[str, float, int]]) -> dict[str, int]:
        """The pool that arrives at each port, from (port, share, source pool) for each link."""
        pools = {}
        for port in dict.fromkeys(name for name, _, _ in arrivals):
            terms = [Term(share, (source,)) for name, share, source in arrivals if name == port]
            pools[port] = terms[0].inputs[0] if len(terms) == 1 else self._new_pool()
            if len(terms) > 1:
                self.updates.append(Update(pools[port], "check", _normalised(terms)))
        return pools

    def _add_node_updates(
        self,
        kinds: tuple[NodeKind, ...],
        rule: Rule,
        arriving: dict[str, int],
        leaving: dict[str, int],
    ) -> None:
        for port, target in leaving.items():
            terms = [
                Term(kind.share * count, _inputs(kind, arriving, without=port))
                for kind in kinds
                for name, count in kind.sockets
                if name == port
            ]
            self.updates.append(Update(target, rule, _normalised(terms)))


def _inputs(kind: NodeKind, arriving: dict[str, int], without: str = "") -> tuple[int, ...]:
    others = [
        arriving[port] for port, count in kind.sockets for _ in range(count - (port == without))
    ]
    if kind.role == "check":
        return tuple(others) or (PRIOR_POOL["known"],)
    return (PRIOR_POOL[kind.role], *others)


def _normalised(terms: list[Term]) -> list[Term]:
    total = sum(term.weight for term in terms)
    return [Term(term.weight / total, term.inputs) for term in terms]
