"""The parts of an ensemble.

Every node has sockets, grouped in named edge_types. A link joins sockets of a bit edge_type to sockets of
a check edge_type at random. Shares count nodes and edges per message bit.
"""

from dataclasses import dataclass
from typing import Literal

Role = Literal["message", "noise", "known", "check"]


@dataclass(frozen=True)
class NodeKind:
    role: Role
    share: float
    sockets: tuple[tuple[str, int], ...]
    """How many sockets a node has in each edge_type."""


@dataclass(frozen=True)
class Link:
    type_at_bit: str
    type_at_check: str
    share: float


Parts = tuple[tuple[NodeKind, ...], tuple[NodeKind, ...], tuple[Link, ...]]
"""Kinds of bit, kinds of check, and links."""
