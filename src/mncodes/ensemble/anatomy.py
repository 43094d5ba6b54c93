"""Which bits are the message, which are scored, which are never certain, and what the mirrors are.

Every solver, decoder and command asks here. The bits of an ensemble are its kinds of bit, and those
of one code (`codes.anatomy`) the columns of [A | B]. In both, the hidden (punctured) ones come
first, and `Bits` holds indices into that order.

In belief propagation, a check sends a certain message along an edge if all its other edges bring
certain ones, and a bit does so if at least one of its other edges does. The ferromagnet has the
largest set of certain messages that these two rules keep up.

Flipping a set of bits goes unnoticed if every check has an even number of edges into it. So the
exact mirrors are the null space, modulo 2, of the table that counts those edges.
"""

from abc import ABC, abstractmethod
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.ensemble.kinds import NodeKind, Parts

Bits = NDArray[np.int64]


class Mirror(NamedTuple):
    """Hidden bits whose complement a start of no knowledge cannot tell from the truth.

    - whole: all hidden bits, as for even K. A code reserves one bit to tell the two apart.
    - partial: some of them. Two messages then share a codeword.
    - near: a few checks forbid the complement, but the decoder may head for it all the same.
    """

    kind: Literal["whole", "partial", "near"]
    bits: Bits


class Anatomy(ABC):
    """What an ensemble and a single code can both say about their bits."""

    size: int
    """The number of bits, or of kinds of bit, without the known ones."""
    hidden: int
    """How many of them are punctured."""

    @property
    @abstractmethod
    def is_mn(self) -> bool:
        """Whether the message is the hidden bits, and nothing else."""

    @property
    @abstractmethod
    def message(self) -> Bits:
        """The bits that carry the message."""

    @property
    @abstractmethod
    def uncertain(self) -> Bits:
        """The bits that hear no certain message even at the ferromagnet.

        A check with a bit of weight 1 is never certain, and some bits have no other kind of check.
        """

    @property
    @abstractmethod
    def mirrors(self) -> list[Mirror]:
        """The whole, partial and near mirrors."""

    @cached_property
    def scored(self) -> Bits:
        """The bits that must be right for a success: an MN code's message, or all of any other."""
        return self.message if self.is_mn else np.arange(self.size)

    @property
    def can_be_exact(self) -> bool:
        """Whether every scored bit is certain at the ferromagnet."""
        return not np.isin(self.uncertain, self.scored).any()

    def mirrors_of(self, kind: str) -> list[Bits]:
        """The bits of each mirror of this kind: "whole", "partial" or "near"."""
        return [mirror.bits for mirror in self.mirrors if mirror.kind == kind]


class _Group(NamedTuple):
    """Kinds of bit that fill the same sockets of the checks, so that a check may meet any."""

    kinds: list[int]
    types_at_check: set[str]


class EnsembleAnatomy(Anatomy):
    """The anatomy of an ensemble, in which each "bit" is a kind of bit.

    `is_mn` says that the message is just the punctured bits. `has_tail` says that the bits of
    weight 1 lie at the far end of a chain, where they do the message no harm.
    """

    def __init__(self, parts: Parts, is_mn: bool, has_tail: bool) -> None:
        self._bits, self._checks, self._links = parts
        self._is_mn, self._has_tail = is_mn, has_tail
        self.size = sum(kind.role != "known" for kind in self._bits)
        self.hidden = sum(kind.role == "message" for kind in self._bits)

    @property
    def is_mn(self) -> bool:
        return self._is_mn

    @property
    def message(self) -> Bits:
        """The hidden kinds of an MN code. In any other, the encoder may choose from all kinds."""
        return np.arange(self.hidden if self.is_mn else self.size)

    @cached_property
    def uncertain(self) -> Bits:
        """The kinds of bit to which no check sends a certain message at the ferromagnet."""
        heard = self._certain_from_checks(self.certain_edge_types)
        return np.flatnonzero([_count(kind, heard) == 0 for kind in self._bits[: self.size]])

    @cached_property
    def certain_edge_types(self) -> set[str]:
        """The edge types along which bits send only certain messages at the ferromagnet.

        Starts from all, and strikes out those that cannot stay certain until none is left to go.
        """
        certain = {link.type_at_bit for link in self._links}
        if self._has_tail:
            # What uncertainty gets through a tail is below anything that a solver resolves.
            return certain
        while True:
            heard = self._certain_from_checks(certain)
            lost: set[str] = set()
            for kind in self._bits[: self.size]:
                lost |= dict(kind.sockets).keys() - _with_another_edge_in(kind, heard)
            if not lost & certain:
                return certain
            certain -= lost

    def _certain_from_checks(self, certain_from_bits: set[str]) -> set[str]:
        """The bits' edge types at which only certain messages arrive, if these send only such."""
        uncertain_in = {
            link.type_at_check for link in self._links if link.type_at_bit not in certain_from_bits
        }
        uncertain_out: set[str] = set()
        for kind in self._checks:
            uncertain_out |= _with_another_edge_in(kind, uncertain_in)
        reached = {link.type_at_bit for link in self._links if link.type_at_check in uncertain_out}
        return {link.type_at_bit for link in self._links} - reached

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """The whole mirror if there is one, then a basis of the partial ones, then the near."""
        groups = self._hidden_groups()
        # How many edges each kind of check (a row) has into each group (a column).
        edges = np.array(
            [[_count(kind, group.types_at_check) for group in groups] for kind in self._checks], int
        ).reshape(len(self._checks), len(groups))

        def bits_of(chosen: list[int]) -> Bits:
            """The kinds of bit in the groups with these indices."""
            return np.array(sorted(kind for index in chosen for kind in groups[index].kinds))

        mirrors = []
        exact = _even_sums(edges)
        has_all_hidden = self.hidden > 0 and sum(len(kinds) for kinds, _ in groups) == self.hidden
        every_K_is_even = not (edges.sum(axis=1) % 2).any()
        if has_all_hidden and every_K_is_even:
            mirrors.append(Mirror("whole", np.arange(self.hidden)))
            # The whole is the sum of this basis, so it can stand for one of its members.
            exact = exact[1:]
        mirrors += [Mirror("partial", bits_of(chosen)) for chosen in exact]
        return mirrors + [Mirror("near", bits_of([index])) for index in _near_mirrors(edges)]

    def _hidden_groups(self) -> list[_Group]:
        """The groups that hold only hidden kinds of bit, of which every mirror is made.

        A group can only be complemented as one, and not at all if it mixes with other bits.
        """
        groups: list[_Group] = []
        for index, kind in enumerate(self._bits):
            own = dict(kind.sockets)
            kinds = [index]
            types_at_check = {link.type_at_check for link in self._links if link.type_at_bit in own}
            overlapping = [group for group in groups if group.types_at_check & types_at_check]
            for other in overlapping:
                groups.remove(other)
                kinds += other.kinds
                types_at_check |= other.types_at_check
            groups.append(_Group(kinds, types_at_check))
        return [group for group in groups if max(group.kinds) < self.hidden]


def _count(kind: NodeKind, edge_types: set[str]) -> int:
    """How many edges of these types a node of this kind has."""
    return sum(count for edge_type, count in kind.sockets if edge_type in edge_types)


def _with_another_edge_in(kind: NodeKind, edge_types: set[str]) -> set[str]:
    """The types of those edges of a node beside which it has some other edge in `edge_types`.

    What a node sends along an edge depends on its other edges alone.
    """
    total = _count(kind, edge_types)
    return {own for own, _ in kind.sockets if total > (1 if own in edge_types else 0)}


def _near_mirrors(edges: NDArray) -> list[int]:
    """The groups that are near mirrors, from the edges of each kind of check into each group."""
    # A check with two of a group's bits amplifies a faint start towards either sign.
    grows_either_way = (edges == 2).any(axis=0)
    # A check with an odd number of them forbids the complement.
    is_forbidden = (edges % 2).any(axis=0)
    # A check with no other hidden bit gives the right sign from the first round.
    is_told_its_sign = edges[edges.sum(axis=1) == 1].any(axis=0)
    return np.flatnonzero(grows_either_way & is_forbidden & ~is_told_its_sign).tolist()


def _even_sums(table: NDArray) -> list[list[int]]:
    """A basis of the sets of columns whose sum is even in every row, by elimination modulo 2."""
    rows, columns = table.shape
    # Each column, followed by a record of which columns have been added into it.
    work = np.hstack([table.T % 2, np.eye(columns, dtype=int)])
    for index, column in enumerate(work):
        odd_rows = np.flatnonzero(column[:rows])
        if odd_rows.size:
            pivot, later = odd_rows[0], work[index + 1 :]
            later[later[:, pivot] == 1] ^= column
    return [np.flatnonzero(column[rows:]).tolist() for column in work if not column[:rows].any()]
