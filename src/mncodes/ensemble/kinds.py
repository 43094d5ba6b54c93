"""The parts of an ensemble.

Every node has sockets, grouped in named ports. A link joins sockets of a bit port to sockets of
a check port at random. Shares count nodes and edges per message bit.
"""

from dataclasses import dataclass
from typing import Literal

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


Parts = tuple[tuple[NodeKind, ...], tuple[NodeKind, ...], tuple[Link, ...]]
"""Kinds of bit, kinds of check, and links."""
