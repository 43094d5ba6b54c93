"""`Ensemble`: its constructors, its rate and its size.

Each constructor gets the parts (bits, checks, links) from its family's function, which also checks
the arguments. It then adds the period, the spelling and the flags.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from mncodes.basics.errors import InputError, require_columns, require_integer, shown
from mncodes.basics.notes import warned
from mncodes.channels import binary_entropy
from mncodes.ensemble.anatomy import EnsembleAnatomy
from mncodes.ensemble.chains import coupled
from mncodes.ensemble.families import (
    Columns,
    Weights,
    gallager,
    irregular,
    shares_of_nodes,
    split_columns,
    sum_notes,
)
from mncodes.ensemble.kinds import Link, NodeKind, Role
from mncodes.ensemble.partly_sent import partly_sent, says_what_is_sent
from mncodes.ensemble.protographs import (
    can_solve_for_sent,
    forced_redundancy,
    protograph,
    require_base,
)

MAX_LENGTH = 10**7
"""The most message bits in a drawn code. A larger N is refused before it fills the memory."""

MAX_EDGES = 10**9
"""The most ones in a drawn code, whose indices then take several gigabytes."""


@dataclass(frozen=True, repr=False)
class Ensemble:
    """A family of codes and the bias of its messages. Build one with a constructor below.

    >>> ensemble = mn.Ensemble.regular(K=3, C=6, L=3, bias=0.1)
    >>> ensemble.rate, round(ensemble.information_rate, 3)
    (0.5, 0.234)
    """

    bits: tuple[NodeKind, ...]
    checks: tuple[NodeKind, ...]
    links: tuple[Link, ...]
    bias: float = 0.5
    """The chance that a message bit is 1."""
    period: int = 1
    """Message lengths that are multiples of this give every node its exact weight."""

    is_mn: bool = True
    """Whether the message is the bits that are not sent, and nothing else."""
    spelling: str = field(default="Ensemble(…)", compare=False)
    """The call that built it, without the bias."""
    spreads_checks: bool = False
    """Whether drawing keeps a message bit's checks apart along an accumulator, which is the chain
    that noise bits of weight 2 make of the rows with L = 2."""
    notes: tuple[str, ...] = field(default=(), compare=False)
    """Caveats that go with every threshold of it."""
    has_tail: bool = False
    """Whether its bits of weight 1 lie so far from the message that they do it no harm."""
    opens_cycles: bool = False
    """Whether drawing removes short cycles and light codewords."""
    extra_rate: float = 0.0
    """What redundant checks add to the rate."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "bias", require_bias(self.bias))
        # A bias needs punctured bits, and at most one per message bit, up to rounding.
        if self.bias != 0.5 and not 0 < self.share_of("message") < 1 + 1e-9:
            raise InputError(
                "bias applies only to message bits that are not sent, as in MN codes; "
                "it needs punctured bits, and no more of them than the message has"
            )

    def __repr__(self) -> str:
        if self.bias == 0.5:
            return self.spelling
        return f"{self.spelling.removesuffix(')')}, bias={self.bias})"

    @classmethod
    def regular(cls, K: int, C: int, L: int, bias: float = 0.5) -> "Ensemble":
        """The paper's MN code: A has K ones a row and C a column, B has L a row and column.

        `bias` is the chance that a message bit is 1.

        >>> mn.Ensemble.regular(K=2, C=8, L=2).rate
        0.25
        """
        parts = coupled(K, C, L, sections=1, width=1)
        period = int(K) // math.gcd(K, C)  # the least N for which N·C/K checks is a whole number
        return cls(*parts, bias, period, spelling=_spelt("regular", K=K, C=C, L=L))

    @classmethod
    def irregular(
        cls,
        rows: Mapping[Any, float],
        columns: Columns,
        noise_columns: Weights | None = None,
        bias: float = 0.5,
    ) -> "Ensemble":
        """An MN code with mixed weights. The rate is the mean K over the mean C.

        `rows` gives the share of rows with each (K, L), and `columns` the share of A's columns
        with each weight. B has a regular block for each L, unless `noise_columns` gives its own
        column weights, which then meet all rows at random. Shares need not add up to 1.

        Rows with L = 1 are shared evenly among the columns, unless each key of `columns` is a pair:
        the weight, and how many of those ones lie in such rows. Drawing then also keeps a bit's
        other checks apart, which lowers the error floor.

        Keys may have a third entry, `sent`. For a column it says whether the bit is also sent, by
        a row (1, 1, 1) of its own; for a row, how many of its ones lie in such columns. L is then
        1 or 2, and drawing removes short cycles and light codewords.

        >>> mn.Ensemble.irregular(rows={(1, 2): 1, (3, 2): 1}, columns=4).rate
        0.5
        """
        has_sent = says_what_is_sent(rows, columns)
        if has_sent and noise_columns is not None:
            raise InputError("give either sent or noise_columns, not both")
        parts = partly_sent(rows, columns) if has_sent else irregular(rows, columns, noise_columns)
        spelling = _spelt("irregular", rows=rows, columns=columns, noise_columns=noise_columns)
        if has_sent:
            return cls(*parts, bias, spelling=spelling, opens_cycles=True)
        columns_are_pairs = bool(split_columns(columns))  # empty if the keys are only weights
        return cls(*parts, bias, spelling=spelling, spreads_checks=columns_are_pairs)

    @classmethod
    def gallager(cls, columns: Weights, rows: Weights, by_edges: bool = False) -> "Ensemble":
        """An ordinary low-density parity-check code, all of whose bits are sent.

        `columns` and `rows` are each one weight, or the share of them that has each weight. With
        `by_edges` the shares count edges instead, as in the λ(x) and ρ(x) of coding theory. Those
        should each sum to 1, and a warning says if they look mistyped.

        >>> mn.Ensemble.gallager(columns={2: 1, 4: 1}, rows=6).rate
        0.5
        """
        lambda_, rho = columns, rows
        notes: list[str] = []
        if by_edges:
            columns, rows = shares_of_nodes("columns", lambda_), shares_of_nodes("rows", rho)
            notes = sum_notes("lambda", lambda_) + sum_notes("rho", rho)
        parts, period = gallager(columns, rows), 1
        spelling = _spelt("gallager", columns=lambda_, rows=rho, by_edges=bool(by_edges) or None)
        if not (isinstance(columns, Mapping) or isinstance(rows, Mapping)):
            # The least N for which N·rows/(rows − columns) bits is a whole number.
            period = int(rows - columns) // math.gcd(rows, columns)
        return cls(*parts, period=period, is_mn=False, spelling=spelling, notes=warned(notes))

    @classmethod
    def protograph(
        cls, base: ArrayLike, punctured: Iterable[int] = (), bias: float = 0.5
    ) -> "Ensemble":
        """All lifts of a `base` matrix, whose entries count the edges of a check and a bit.

        The `punctured` columns, counted from 0, are not sent, and `bias` is their chance of being
        1. A drawn code has them first.

        >>> mn.Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], [4]).rate
        0.5
        """
        entries = require_base(base)
        hidden = require_columns("punctured", punctured, entries.shape[1]).tolist()
        parts = protograph(entries, hidden)
        checks, bits = entries.shape
        period = bits - checks  # the message bits in one copy of the base
        # The punctured bits can hold any message if the sent bits can then satisfy every check.
        are_free = bool(hidden) and can_solve_for_sent(np.delete(entries, hidden, axis=1))
        if bias != 0.5 and hidden and not are_free:
            raise InputError("bias needs punctured columns that can be chosen freely")
        spelling = _spelt("protograph", base=entries.tolist(), punctured=hidden or None)
        is_mn = are_free and len(hidden) == period
        extra_rate = forced_redundancy(entries) / (bits - len(hidden))
        return cls(*parts, bias, period, is_mn, spelling, extra_rate=extra_rate)

    @classmethod
    def coupled(
        cls,
        K: int,
        C: int,
        L: int,
        sections: int,
        width: int,
        bias: float = 0.5,
        couple_noise: bool = False,
    ) -> "Ensemble":
        """A chain of regular codes, in which a message bit's checks lie in `width` sections.

        B stays within each section. The rate is (K/C)·sections/(sections + width − 1).

        With `couple_noise`, a noise bit has one check in its own section and the others in the
        next `width` − 1. Biased messages then start too, and encoding is back-substitution. A tail
        of 2.5·width sections (10·width for L = 2) protects the end, and adds to that denominator.

        >>> round(mn.Ensemble.coupled(3, 6, 3, sections=8, width=3).rate, 3)
        0.4
        """
        parts = coupled(K, C, L, sections, width, couple_noise)
        spelling = _spelt(
            "coupled",
            K=K,
            C=C,
            L=L,
            sections=sections,
            width=width,
            couple_noise=bool(couple_noise) or None,
        )
        # A section's C·N/sections ones must fill whole rows of K, and split into `width` parts.
        divisor = math.lcm(K, width)
        period = int(sections) * divisor // math.gcd(divisor, C)
        return cls(*parts, bias, period, spelling=spelling, has_tail=bool(couple_noise))

    @property
    def rate(self) -> float:
        """Message bits per transmitted bit."""
        return 1 / self.share_of("noise") + self.extra_rate

    @property
    def information_rate(self) -> float:
        """Bits of information per transmitted bit: the rate, less what the bias takes."""
        # The share of the message that has the bias carries H₂(bias) a bit, and the rest 1.
        biased = 1 if self.is_mn else self.share_of("message")
        carried = 1 - biased + biased * float(binary_entropy(self.bias))
        return (self.rate - self.extra_rate) * carried + self.extra_rate

    @cached_property
    def anatomy(self) -> EnsembleAnatomy:
        """Its message bits, scored bits, uncertain bits and mirrors, by kind."""
        return EnsembleAnatomy((self.bits, self.checks, self.links), self.is_mn, self.has_tail)

    def share_of(self, role: Role) -> float:
        """How many bits have this role, per message bit."""
        return sum(kind.share for kind in self.bits if kind.role == role)

    def heaviest(self, role: Role) -> int:
        """The largest weight of a bit in this role, or 0."""
        weights = (sum(dict(kind.sockets).values()) for kind in self.bits if kind.role == role)
        return max(weights, default=0)

    def size_at(self, N: int) -> tuple[int, int, int]:
        """About how many bits, checks and ones a code of message length N has."""
        bits, checks, ones = (
            round(N * sum(part.share for part in parts))
            for parts in (self.bits, self.checks, self.links)
        )
        return bits, checks, ones

    def require_ferromagnet(self) -> None:
        """Refuse an ensemble that can never decode exactly, and so has no threshold.

        Exact decoding needs redundancy, and bits that are checked at least twice.
        """
        if self.information_rate > 1 - 1e-9:
            raise InputError("rate 1, as for K = C, leaves no room to correct anything")
        if self.heaviest("noise") < 2:
            raise InputError("L must be at least 2: with 1, decoding is never exact")
        if self.is_mn and self.heaviest("message") < 2:
            raise InputError("C must be at least 2: with 1, decoding is never exact")

    def require_length(self, N: int) -> int:
        """The multiple of `period` closest to N. Refuses a code too large or small to draw."""
        N = max(1, round(require_integer("N", N, 1, MAX_LENGTH) / self.period)) * self.period
        *_, edges = self.size_at(N)
        if edges > MAX_EDGES:
            raise InputError(f"N = {N:,} needs {edges:,} ones, over the limit of {MAX_EDGES:,}")
        # No bit and check are joined twice, so each socket of a node needs a partner of its own.
        bits, checks = _holders(self.bits), _holders(self.checks)
        for link in self.links:
            bit, check = bits[link.type_at_bit], checks[link.type_at_check]
            if bit.most_sockets > round(N * check.share):
                raise _too_short(N, bit.weight)
            if check.most_sockets > round(N * bit.share):
                raise _too_short(N, check.most_sockets)
        return N


@dataclass
class _Holders:
    """The nodes that have sockets of one edge type."""

    share: float = 0.0
    most_sockets: int = 0
    weight: int = 0
    """Of the kind that has most of those sockets."""


def _holders(kinds: Iterable[NodeKind]) -> dict[str, _Holders]:
    by_edge_type: dict[str, _Holders] = defaultdict(_Holders)
    for kind in kinds:
        weight = sum(count for _, count in kind.sockets)
        for edge_type, count in kind.sockets:
            holders = by_edge_type[edge_type]
            holders.share += kind.share
            if count > holders.most_sockets:
                holders.most_sockets, holders.weight = count, weight
    return by_edge_type


def _too_short(N: int, weight: int) -> InputError:
    return InputError(f"N = {N} is too small for a row or column of weight {weight}")


def require_bias(bias: float) -> float:
    if not (isinstance(bias, Real) and 0 < bias < 1 and 0 < float(bias) < 1):
        raise InputError(f"bias must be a number between 0 and 1, both excluded, not {shown(bias)}")
    return float(bias)  # in a narrower type, the arithmetic on it would round or overflow


def _spelt(constructor: str, **arguments: Any) -> str:
    """A call as text, such as "Ensemble.regular(K=3, C=6, L=3)". Leaves out what is None."""
    given = (f"{name}={value}" for name, value in arguments.items() if value is not None)
    return f"Ensemble.{constructor}({', '.join(given)})"
