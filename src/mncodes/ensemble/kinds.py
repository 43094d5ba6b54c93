"""The parts of an ensemble: kinds of node, and the links that join their sockets."""

from dataclasses import dataclass
from typing import Literal

Role = Literal["message", "noise", "known", "check"]


@dataclass(frozen=True)
class NodeKind:
    role: Role
    share: float
    """Nodes of this kind per message bit."""
    sockets: tuple[tuple[str, int], ...]
    """Pairs of an edge type and how many sockets of it each node has, which is at least 1."""


@dataclass(frozen=True)
class Link:
    """Edges, placed at random, from the bits' sockets of one type to the checks' of one type."""

    type_at_bit: str
    type_at_check: str
    share: float
    """Edges per message bit."""


Parts = tuple[tuple[NodeKind, ...], tuple[NodeKind, ...], tuple[Link, ...]]
"""Kinds of bit, kinds of check, and links."""
