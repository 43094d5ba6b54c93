"""The saddle-point equations of an ensemble, as data that either solver can run.

For the regular code with K = 2, C = 4 and L = 3, whose edge types are "A" and "B" after the two
matrices, the densities and their updates are:

    number  density          found at                  rule   inputs
    0       tanh(F_s·ξ)      PRIOR_DENSITY["message"]
    1       tanh(F_τ·ζ)      PRIOR_DENSITY["noise"]
    2       δ(x − 1)         PRIOR_DENSITY["known"]
    5       π̂                from_check["A"]           check  3, 4, 4, 4   x̂ = x·y₁y₂y₃
    6       ρ̂                from_check["B"]           check  3, 3, 4, 4   ŷ = x₁x₂·y₁y₂
    3       π                from_bit["A"]             bit    0, 5, 5, 5   x from ξ, x̂₁, x̂₂, x̂₃
    4       ρ                from_bit["B"]             bit    1, 6, 6      y from ζ, ŷ₁, ŷ₂

The last four rows, in that order, are one iteration. The five integrals of Eq. 6 are:

    found at     weight    inputs          integrand
    check_terms  C/K = 2   3, 3, 4, 4, 4   ln(1 + x₁x₂·y₁y₂y₃)
    edge_terms   C = 4     3, 5            ln(1 + x·x̂)
                 CL/K = 6  4, 6            ln(1 + y·ŷ)
    bit_terms    1         0, 5, 5, 5, 5   ln[exp(F_s·ξ)·Π(1 + x̂) + exp(−F_s·ξ)·Π(1 − x̂)]
                 C/K = 2   1, 6, 6, 6      the same with F_τ·ζ and ŷ

An ensemble lists kinds of bit, kinds of check, and links. A kind has a role, a `share` (its nodes
for each message bit), and `sockets`: pairs of an edge type and how many such edges a node has. A
link joins an edge type at the bits to one at the checks, and its `share` counts edges. Where
several kinds send along one edge type, or several links end in one, the density is their mixture.
"""

from collections.abc import Mapping
from functools import cached_property, lru_cache
from typing import Literal, NamedTuple

from mncodes.ensemble import Ensemble
from mncodes.ensemble.kinds import NodeKind, Role

Rule = Literal["bit", "check"]

Known = float | Mapping[str, float]
"""A start: the share of the bits' messages that are certain, in all edge types or in each."""

PRIOR_DENSITY: dict[Role, int] = {"message": 0, "noise": 1, "known": 2}


class Term(NamedTuple):
    """One kind's part in a mixture, or in Eq. 6."""

    weight: float
    inputs: tuple[int, ...]
    """One independent draw from each of these densities. At a bit, the first is its prior."""


class Update(NamedTuple):
    """The target density becomes a mixture of the terms, each combined by the rule."""

    target: int
    rule: Rule
    terms: list[Term]


class _Arrival(NamedTuple):
    """What one link brings to the nodes at one of its ends."""

    edge_type: str
    share: float
    density: int


class Equations:
    """Numbers an ensemble's densities, and lists their updates and the terms of Eq. 6."""

    def __init__(self, ensemble: Ensemble) -> None:
        # The anatomy tells which kinds of bit are `scored`, as indices into `ensemble.bits`, and
        # along which edge types bits send only certain messages at the ferromagnet.
        links, anatomy = ensemble.links, ensemble.anatomy
        self._is_unbiased = ensemble.bias == 0.5
        self.density_count = len(PRIOR_DENSITY)
        self.updates: list[Update] = []
        """One iteration, in order."""

        types_at_bits = dict.fromkeys(link.type_at_bit for link in links)
        self.from_bit = {edge_type: self._new_density() for edge_type in types_at_bits}
        """By edge type: π and ρ, which are the whole state of the iteration."""
        at_check = self._add_link_updates(
            [_Arrival(k.type_at_check, k.share, self.from_bit[k.type_at_bit]) for k in links]
        )
        self.from_check = {edge_type: self._new_density() for edge_type in at_check}
        """By edge type: π̂ and ρ̂."""
        self._add_node_updates(ensemble.checks, "check", at_check, self.from_check)
        at_bit = self._add_link_updates(
            [_Arrival(k.type_at_bit, k.share, self.from_check[k.type_at_check]) for k in links]
        )
        self._add_node_updates(ensemble.bits, "bit", at_bit, self.from_bit)

        self.roles = {
            self.from_bit[edge_type]: kind.role
            for kind in ensemble.bits
            for edge_type, _ in kind.sockets
        }
        """For each density of the state, the role of the bits that send it."""
        scored_roles = {ensemble.bits[kind].role for kind in anatomy.scored}
        self.scored = [density for density, role in self.roles.items() if role in scored_roles]
        """The densities of the state that scored bits send."""

        # The integrals of Eq. 6.
        self.bit_terms = [Term(kind.share, _inputs(kind, at_bit)) for kind in ensemble.bits]
        self.check_terms = [Term(kind.share, _inputs(kind, at_check)) for kind in ensemble.checks]
        self.edge_terms = [
            Term(link.share, (self.from_bit[link.type_at_bit], self.from_check[link.type_at_check]))
            for link in links
        ]
        self.posterior = _normalised([self.bit_terms[kind] for kind in anatomy.scored])
        """A term for each kind of bit that counts towards the overlap."""
        self.certain = self._certain_densities(anatomy.certain_edge_types)
        """The densities that hold only x = 1 at the ferromagnet."""

    def prior_of(self, density: int) -> int:
        """The prior of the bits that send this density of the state."""
        return PRIOR_DENSITY[self.roles[density]]

    def certain_shares(self, known: Known) -> dict[int, float]:
        """For each density of the state, the share of its messages that start out certain."""
        if not isinstance(known, Mapping):
            return dict.fromkeys(self.roles, known)
        edge_types = {density: edge_type for edge_type, density in self.from_bit.items()}
        return {density: known[edge_types[density]] for density in self.roles}

    @cached_property
    def always_blank(self) -> list[int]:
        """The densities of the state that a start of no knowledge at all leaves blank for ever."""
        if not self._is_unbiased:
            return []
        return self.staying_blank([d for d, role in self.roles.items() if role == "message"])

    @property
    def may_lose_start(self) -> bool:
        """Whether a faint start can fade while other densities settle, so that a sample loses it.

        Where all checks are alike, nothing else has to settle before a start can grow.
        """
        return len(self.check_terms) > 1 and bool(self.always_blank)

    def staying_blank(self, densities: list[int]) -> list[int]:
        """Those of these densities of the state that stay blank, if all of them start so.

        One blank input silences a check. A bit is silent if all its inputs are blank, its prior
        among them; the message is taken to be unbiased.
        """
        while densities:
            blank = {PRIOR_DENSITY["message"], *densities}
            for target, rule, terms in self.updates:
                silences = any if rule == "check" else all
                if all(silences(d in blank for d in term.inputs) for term in terms):
                    blank.add(target)
                else:
                    blank.discard(target)
            if blank.issuperset(densities):
                break
            densities = [density for density in densities if density in blank]
        return densities

    def _new_density(self) -> int:
        self.density_count += 1
        return self.density_count - 1

    def _add_link_updates(self, arrivals: list[_Arrival]) -> dict[str, int]:
        """The density that arrives in each edge type.

        Where several links end in one type, it is a new one, and their mixture joins `updates`.
        """
        arriving = {}
        for edge_type in dict.fromkeys(arrival.edge_type for arrival in arrivals):
            terms = [Term(a.share, (a.density,)) for a in arrivals if a.edge_type == edge_type]
            if len(terms) == 1:
                arriving[edge_type] = terms[0].inputs[0]
            else:
                arriving[edge_type] = self._new_density()
                # The check rule passes a single input on as it is.
                self.updates.append(Update(arriving[edge_type], "check", _normalised(terms)))
        return arriving

    def _add_node_updates(
        self,
        kinds: tuple[NodeKind, ...],
        rule: Rule,
        arriving: dict[str, int],
        leaving: dict[str, int],
    ) -> None:
        """Append to `updates` how each `leaving` density follows from the `arriving` ones.

        Both are by edge type. A kind of node weighs as much as it has edges of the leaving type.
        """
        for edge_type, target in leaving.items():
            terms = [
                Term(kind.share * count, _inputs(kind, arriving, without=edge_type))
                for kind in kinds
                for own_type, count in kind.sockets
                if own_type == edge_type
            ]
            self.updates.append(Update(target, rule, _normalised(terms)))

    def _certain_densities(self, certain_edge_types: set[str]) -> set[int]:
        """What bits send along these edge types, and what checks make of certain inputs alone."""
        certain = {PRIOR_DENSITY["known"], *(self.from_bit[name] for name in certain_edge_types)}
        for target, rule, terms in self.updates:
            if rule == "check" and all(certain.issuperset(term.inputs) for term in terms):
                certain.add(target)
        return certain


@lru_cache(8)
def equations_of(ensemble: Ensemble) -> Equations:
    """Built once, and shared by all solvers of the ensemble."""
    return Equations(ensemble)


def _inputs(kind: NodeKind, arriving: dict[str, int], without: str = "") -> tuple[int, ...]:
    """The densities that a node draws from: a bit's prior, and the `arriving` one for each edge.

    One edge of the type `without` is left out: that along which the node answers.
    """
    others: list[int] = []
    for edge_type, count in kind.sockets:
        others += [arriving[edge_type]] * (count - 1 if edge_type == without else count)
    if kind.role == "check":
        # A check on one bit alone makes it certain: the empty product is 1.
        return tuple(others) or (PRIOR_DENSITY["known"],)
    return (PRIOR_DENSITY[kind.role], *others)


def _normalised(terms: list[Term]) -> list[Term]:
    total = sum(term.weight for term in terms)
    return [Term(term.weight / total, term.inputs) for term in terms]
