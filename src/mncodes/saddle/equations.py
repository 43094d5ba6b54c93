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
"""A start: the share of the bits' messages that are certain, in every edge_type or in each."""

PRIOR_DENSITY: dict[Role, int] = {"message": 0, "noise": 1, "known": 2}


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
        self.density_count = len(PRIOR_DENSITY)
        self.updates: list[Update] = []
        """One iteration, in order."""
        links = ensemble.links
        self.from_bit = {
            edge_type: self._new_pool() for edge_type in dict.fromkeys(k.type_at_bit for k in links)
        }
        """By edge_type: π and ρ, which are the whole state of the iteration."""
        at_check = self._mix(
            [(k.type_at_check, k.share, self.from_bit[k.type_at_bit]) for k in links]
        )
        self.from_check = {edge_type: self._new_pool() for edge_type in at_check}
        """By edge_type: π̂ and ρ̂."""
        self._add_node_updates(ensemble.checks, "check", at_check, self.from_check)
        at_bit = self._mix(
            [(k.type_at_bit, k.share, self.from_check[k.type_at_check]) for k in links]
        )
        self._add_node_updates(ensemble.bits, "bit", at_bit, self.from_bit)

        self.roles = {
            self.from_bit[edge_type]: k.role for k in ensemble.bits for edge_type, _ in k.sockets
        }
        """Whose messages each pool of the state holds."""
        anatomy = ensemble.anatomy
        scored_roles = {ensemble.bits[kind].role for kind in anatomy.scored}
        self.scored = [pool for pool, role in self.roles.items() if role in scored_roles]
        self.bit_terms = [Term(kind.share, _inputs(kind, at_bit)) for kind in ensemble.bits]
        self.check_terms = [Term(kind.share, _inputs(kind, at_check)) for kind in ensemble.checks]
        self.edge_terms = [
            Term(k.share, (self.from_bit[k.type_at_bit], self.from_check[k.type_at_check]))
            for k in links
        ]
        self.posterior = _normalised([self.bit_terms[kind] for kind in anatomy.scored])
        """A term for each kind of bit that counts towards the overlap."""
        self.certain = {
            PRIOR_DENSITY["known"],
            *(self.from_bit[p] for p in anatomy.certain_edge_types),
        }
        """The distributions that hold only x = 1 at the ferromagnet."""
        for target, rule, terms in self.updates:
            if rule == "check" and all(self.certain.issuperset(term.inputs) for term in terms):
                self.certain.add(target)

    def start(self, known: Known) -> list[tuple[int, int, float]]:
        """Each pool of the state, the pool of its prior, and its share of certain messages."""
        edge_types = {pool: edge_type for edge_type, pool in self.from_bit.items()}
        return [
            (
                pool,
                PRIOR_DENSITY[role],
                known[edge_types[pool]] if isinstance(known, Mapping) else known,
            )
            for pool, role in self.roles.items()
        ]

    def _new_pool(self) -> int:
        self.density_count += 1
        return self.density_count - 1

    def _mix(self, arrivals: list[tuple[str, float, int]]) -> dict[str, int]:
        """The pool that arrives at each edge_type, from (edge_type, share, source pool) for each link."""
        pools = {}
        for edge_type in dict.fromkeys(name for name, _, _ in arrivals):
            terms = [
                Term(share, (source,)) for name, share, source in arrivals if name == edge_type
            ]
            pools[edge_type] = terms[0].inputs[0] if len(terms) == 1 else self._new_pool()
            if len(terms) > 1:
                self.updates.append(Update(pools[edge_type], "check", _normalised(terms)))
        return pools

    def _add_node_updates(
        self,
        kinds: tuple[NodeKind, ...],
        rule: Rule,
        arriving: dict[str, int],
        leaving: dict[str, int],
    ) -> None:
        for edge_type, target in leaving.items():
            terms = [
                Term(kind.share * count, _inputs(kind, arriving, without=edge_type))
                for kind in kinds
                for name, count in kind.sockets
                if name == edge_type
            ]
            self.updates.append(Update(target, rule, _normalised(terms)))


def _inputs(kind: NodeKind, arriving: dict[str, int], without: str = "") -> tuple[int, ...]:
    others = [
        arriving[edge_type]
        for edge_type, count in kind.sockets
        for _ in range(count - (edge_type == without))
    ]
    if kind.role == "check":
        return tuple(others) or (PRIOR_DENSITY["known"],)
    return (PRIOR_DENSITY[kind.role], *others)


def _normalised(terms: list[Term]) -> list[Term]:
    total = sum(term.weight for term in terms)
    return [Term(term.weight / total, term.inputs) for term in terms]
