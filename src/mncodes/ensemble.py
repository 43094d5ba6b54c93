"""Families of random codes, described by their kinds of bit and kinds of check.

Every node has sockets, grouped in named ports. A link joins sockets of a bit port to sockets of
a check port at random. Shares count nodes and edges per message bit.
"""

from dataclasses import dataclass
from numbers import Real
from typing import Literal

from mncodes.channels import binary_entropy
from mncodes.errors import InputError, require_integer

MAX_WEIGHT = 1000
MAX_LENGTH = 10**7
MAX_EDGES = 10**9

Role = Literal["message", "noise", "known", "check"]


@dataclass(frozen=True)
class NodeKind:
    role: Role
    share: float
    sockets: tuple[tuple[str, int], ...]
    """How many sockets a node has in each port."""


@dataclass(frozen=True)
class Link:
    bit_port: str
    check_port: str
    share: float


@dataclass(frozen=True)
class Ensemble:
    """A family of codes and the bias of its messages. Build one with a constructor below."""

    bits: tuple[NodeKind, ...]
    checks: tuple[NodeKind, ...]
    links: tuple[Link, ...]
    bias: float = 0.5
    """The chance that a message bit is 1."""
    period: int = 1
    """Message lengths that are multiples of this give every node its exact weight."""

    def __post_init__(self) -> None:
        require_bias(self.bias)

    @classmethod
    def regular(cls, K: int, C: int, L: int, bias: float = 0.5) -> "Ensemble":
        """The paper's MN code: A has K ones a row and C a column, B has L a row and column."""
        K, C, L = (
            require_integer(name, weight, 1, MAX_WEIGHT)
            for name, weight in zip("KCL", (K, C, L), strict=True)
        )
        if K > C:
            raise InputError(f"K = {K} exceeds C = {C}, which would put the rate K/C above 1")
        return cls(
            bits=(NodeKind("message", 1, (("A", C),)), NodeKind("noise", C / K, (("B", L),))),
            checks=(NodeKind("check", C / K, (("A", K), ("B", L))),),
            links=(Link("A", "A", C), Link("B", "B", C * L / K)),
            bias=bias,
            period=next(N for N in range(1, K + 1) if N * C % K == 0),
        )

    @property
    def rate(self) -> float:
        """Message bits per transmitted bit."""
        return 1 / self.share_of("noise")

    @property
    def information_rate(self) -> float:
        return self.rate * float(binary_entropy(self.bias))

    @property
    def scored_role(self) -> Role:
        """The bits whose overlap measures success."""
        return "message" if self.share_of("message") else "noise"

    def share_of(self, role: Role) -> float:
        return sum(kind.share for kind in self.bits if kind.role == role)

    def require_ferromagnet(self) -> None:
        """Thresholds mark where decoding is exact, which needs every bit to be checked twice."""
        for role, weight in (("noise", "L"), ("message", "C")):
            degrees = [sum(dict(k.sockets).values()) for k in self.bits if k.role == role]
            if max(degrees, default=2) < 2:
                raise InputError(f"{weight} must be at least 2: with 1, decoding is never exact")

    def require_length(self, N: int) -> int:
        """The message length closest to N that fits, if a code of that size can be drawn."""
        N = max(1, round(require_integer("N", N, 1, MAX_LENGTH) / self.period)) * self.period
        edges = round(N * sum(link.share for link in self.links))
        if edges > MAX_EDGES:
            raise InputError(f"N = {N:,} needs {edges:,} ones, over the limit of {MAX_EDGES:,}")
        for link in self.links:
            ends = [(self.bits, link.bit_port), (self.checks, link.check_port)]
            for (kinds, port), (partners, partner_port) in (ends, ends[::-1]):
                weight = max(dict(kind.sockets).get(port, 0) for kind in kinds)
                share = sum(kind.share for kind in partners if partner_port in dict(kind.sockets))
                if weight > round(N * share):
                    raise InputError(f"N = {N} is too small for a row or column of weight {weight}")
        return N


def require_bias(bias: float) -> float:
    if not (isinstance(bias, Real) and 0 < float(bias) < 1):
        raise InputError(f"bias must be a number between 0 and 1, both excluded, not {bias!r}")
    return bias
