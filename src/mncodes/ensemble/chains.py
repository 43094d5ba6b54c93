"""The kinds of node and the links of a chain of regular codes.

A *strand* joins one section of bits to one section of checks. All shares are per message bit of the
whole chain. Beyond the chain's ends every bit is known, which is what starts the decoding.
"""

import math

from mncodes.basics.errors import InputError, require_integer
from mncodes.ensemble.families import kind_of, require_weight
from mncodes.ensemble.kinds import Link, NodeKind, Parts


def coupled(K: int, C: int, L: int, sections: int, width: int, couple_noise: bool = False) -> Parts:
    """One section of width one is the regular code."""
    K, C, L = (require_weight(name, value) for name, value in zip("KCL", (K, C, L), strict=True))
    if K > C:
        raise InputError(f"K = {K} exceeds C = {C}, which would put the rate K/C above 1")
    sections = require_integer("sections", sections, 1, 1000)
    width = require_integer("width", width, 1, sections)
    if couple_noise and min(width, L) < 2:
        raise InputError("couple_noise needs a width and an L of at least 2")
    length = sections + width - 1 + (tail(L, width) if couple_noise else 0)
    rows = C / K / sections
    bits = [kind_of("message", 1 / sections, {_edge_type("A", s): C}) for s in range(sections)]
    checks: list[NodeKind] = []
    links: list[Link] = []
    for section in range(length):
        a, b, onward = (_edge_type(name, section) for name in ("A", "B", "onward"))
        sources = range(max(section - width + 1, 0), min(section + 1, sections))
        sockets = {a: K * bool(sources)}
        known = _strands(links, "A", sources, a, C / sections / width, width)
        if couple_noise:
            bits += _noise_bits(b, onward, rows, L, min((length - 1 - section) / (width - 1), 1))
            earlier = range(max(section - width + 1, 0), section)
            sockets |= {b: 1, onward: (L - 1) * bool(earlier)}
            known += _strands(
                links, "onward", earlier, onward, rows * (L - 1) / (width - 1), width - 1
            )
        else:
            bits.append(kind_of("noise", rows, {b: L}))
            sockets[b] = L
        checks.append(kind_of("check", rows, sockets))
        links += [Link(b, b, rows * sockets[b]), *known]
    if missing := sum(link.share for link in links if link.type_at_bit == "known"):
        bits.append(kind_of("known", missing, {"known": 1}))
    return tuple(bits), tuple(checks), tuple(links)


def tail(L: int, width: int) -> int:
    """Sections without message bits, between the message and the last, ill-checked noise bits.

    Doubt falls doubly exponentially along them, but for L = 2 only exponentially. At the
    transitions of Fig. 1a, what reaches the last message bits is below 10⁻¹⁰.
    """
    return math.ceil(width * (2.5 if L > 2 else 10))


def _strands(
    links: list[Link], name: str, sources: range, edge_type: str, share: float, wanted: int
) -> list[Link]:
    """Adds those from the sources. Returns that from known bits, if some sources are missing."""
    links += [Link(_edge_type(name, source), edge_type, share) for source in sources]
    return [Link("known", edge_type, share * (wanted - len(sources)))] * (0 < len(sources) < wanted)


def _noise_bits(own: str, onward: str, share: float, L: int, within: float) -> list[NodeKind]:
    """Each has a check of its own, and L − 1 later ones, of which a share is `within` reach."""
    chances = {
        kept: math.comb(L - 1, kept) * within**kept * (1 - within) ** (L - 1 - kept)
        for kept in range(L)
    }
    return [kind_of("noise", share * c, {own: 1, onward: kept}) for kept, c in chances.items() if c]


def _edge_type(matrix: str, section: int) -> str:
    return f"{matrix}{section or ''}"
