"""Which bits are the message, which are scored, which are never certain, and what the mirrors are.

Every solver, decoder and command asks here. The bits of an ensemble are its kinds of bit, and those
of one code (`codes.anatomy`) the columns of [A | B]. In both, the hidden ones come first.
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
    size: int
    hidden: int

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
    def mirrors(self) -> list[Mirror]: ...

    @cached_property
    def scored(self) -> Bits:
        """The bits that must be right for a success: an MN code's message, or all of any other."""
        return self.message if self.is_mn else np.arange(self.size)

    @property
    def can_be_exact(self) -> bool:
        return not np.isin(self.uncertain, self.scored).any()

    def mirrors_of(self, kind: str) -> list[Bits]:
        return [mirror.bits for mirror in self.mirrors if mirror.kind == kind]


class EnsembleAnatomy(Anatomy):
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
        """In other codes than MN codes, the encoder may choose bits of any kind."""
        return np.arange(self.hidden if self.is_mn else self.size)

    @cached_property
    def uncertain(self) -> Bits:
        heard = self._heard_by_bits(self.certain_edge_types)
        return np.flatnonzero([not _count(kind, heard) for kind in self._bits[: self.size]])

    @cached_property
    def certain_edge_types(self) -> set[str]:
        """Those through which bits send only certain messages at the ferromagnet.

        Behind a tail, what doubt is left falls below anything that a solver resolves.
        """
        certain = {link.type_at_bit for link in self._links}
        while not self._has_tail:
            heard = self._heard_by_bits(certain)
            # A bit needs one certain message besides that of the check which it answers.
            lost = {
                edge_type
                for kind in self._bits[: self.size]
                for edge_type, _ in kind.sockets
                if _count(kind, heard) == (edge_type in heard)
            }
            if not lost & certain:
                break
            certain -= lost
        return certain

    def _heard_by_bits(self, certain: set[str]) -> set[str]:
        """The bit edge_types at which only certain messages arrive. A check needs all other inputs."""
        doubtful = {link.type_at_check for link in self._links if link.type_at_bit not in certain}
        unsure = {
            edge_type
            for kind in self._checks
            for doubts in [_count(kind, doubtful)]
            for edge_type, _ in kind.sockets
            if doubts > (edge_type in doubtful)
        }
        edge_types = {link.type_at_bit for link in self._links}
        return edge_types - {
            link.type_at_bit for link in self._links if link.type_at_check in unsure
        }

    @cached_property
    def mirrors(self) -> list[Mirror]:
        groups = self._groups()
        # How many edges each kind of check has into each group.
        edges = np.array(
            [[_count(kind, edge_types) for _, edge_types in groups] for kind in self._checks], int
        ).reshape(len(self._checks), len(groups))

        def bits_of(chosen: list[int]) -> Bits:
            return np.array(sorted(kind for group in chosen for kind in groups[group][0]))

        exact = _even_sums(edges)
        is_whole = sum(len(kinds) for kinds, _ in groups) == self.hidden > 0
        mirrors = []
        if is_whole and not (edges.sum(axis=1) % 2).any():
            # The whole is the sum of all that follow, so it can stand for one of them.
            mirrors.append(Mirror("whole", np.arange(self.hidden)))
        mirrors += [Mirror("partial", bits_of(chosen)) for chosen in exact[len(mirrors) :]]
        starts = edges[edges.sum(axis=1) == 1].any(axis=0)
        # Rows with two hidden bits amplify a faint start towards either sign.
        is_near = (edges == 2).any(axis=0) & (edges % 2).any(axis=0) & ~starts
        return mirrors + [
            Mirror("near", bits_of([int(group)])) for group in np.flatnonzero(is_near)
        ]

    def _groups(self) -> list[tuple[list[int], set[str]]]:
        """Kinds of hidden bit that checks meet at random in one edge_type, and those edge_types.

        A group can only be complemented as one, and not at all if it mixes with other bits.
        """
        groups: list[tuple[list[int], set[str]]] = []
        for index, kind in enumerate(self._bits):
            own = dict(kind.sockets)
            kinds, edge_types = (
                [index],
                {k.type_at_check for k in self._links if k.type_at_bit in own},
            )
            for other in [group for group in groups if group[1] & edge_types]:
                groups.remove(other)
                kinds, edge_types = kinds + other[0], edge_types | other[1]
            groups.append((kinds, edge_types))
        return [group for group in groups if max(group[0]) < self.hidden]


def _count(kind: NodeKind, edge_types: set[str]) -> int:
    return sum(count for edge_type, count in kind.sockets if edge_type in edge_types)


def _even_sums(table: NDArray) -> list[list[int]]:
    """A basis of the sets of columns whose sum is even in every row."""
    rows, columns = table.shape
    # Each column, followed by a record of which columns have been added into it.
    work = np.hstack([table.T % 2, np.eye(columns, dtype=int)])
    for index, column in enumerate(work):
        for pivot in np.flatnonzero(column[:rows])[:1]:
            later = work[index + 1 :]
            later[later[:, pivot] == 1] ^= column
    return [np.flatnonzero(column[rows:]).tolist() for column in work if not column[:rows].any()]
