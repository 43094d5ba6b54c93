"""The parts of a spatially coupled chain of regular codes.

Message bits and checks lie in a row of *sections*. The message bits of section s spread their C
edges evenly over the checks of sections s to s + width − 1. A *strand* is the link from one section
of bits to one section of checks. Beyond the chain's ends every bit is known, so the checks there
have fewer unknown bits; decoding starts at them and moves inwards.

Each section has its own edge types, such as "A3" in section 3: "A" for the ones of A, "B" for those
of B within the section, and "onward" for those from a noise bit to later sections. All shares are
per message bit of the whole chain.
"""

import math

from mncodes.basics.errors import InputError, require_integer
from mncodes.ensemble.families import kind_of, require_weight
from mncodes.ensemble.kinds import Link, NodeKind, Parts

_HEAVIEST_COUPLED_NOISE = 100
"""Each section near the end has L kinds of noise bit."""


def coupled(K: int, C: int, L: int, sections: int, width: int, couple_noise: bool = False) -> Parts:
    """The parts of a chain with `sections` sections of message bits, and K, C and L as in [A | B].

    One section of width one is the regular code. With `couple_noise`, a noise bit has one check in
    its own section and L − 1 in the next width − 1; without it, all L in its own.
    """
    K, C, L = (require_weight(name, value) for name, value in zip("KCL", (K, C, L), strict=True))
    if K > C:
        raise InputError(f"K = {K} exceeds C = {C}, which would put the rate K/C above 1")
    sections = require_integer("sections", sections, 1, 1000)
    width = require_integer("width", width, 1, sections)
    if couple_noise and min(width, L) < 2:
        raise InputError("couple_noise needs a width and an L of at least 2")
    if couple_noise:
        require_integer("with couple_noise, L", L, 2, _HEAVIEST_COUPLED_NOISE)
    length = sections + width - 1 + (tail(L, width) if couple_noise else 0)
    rows = C / K / sections  # the share of checks, and of noise bits, in each section
    bits = [kind_of("message", 1 / sections, {_edge_type("A", s): C}) for s in range(sections)]
    checks: list[NodeKind] = []
    links: list[Link] = []
    for section in range(length):
        a, b, onward = (_edge_type(name, section) for name in ("A", "B", "onward"))
        first_source = max(section - width + 1, 0)
        sources = range(first_source, min(section + 1, sections))
        strand_share = C / sections / width
        sockets = {a: K if sources else 0}
        links += _strands("A", sources, a, strand_share)
        from_known = _known_strand(sources, width, a, strand_share)
        if couple_noise:
            within_chain = min((length - 1 - section) / (width - 1), 1)
            bits += _noise_bits(b, onward, rows, L, within_chain)
            earlier = range(first_source, section)
            onward_share = rows * (L - 1) / (width - 1)
            sockets |= {b: 1, onward: L - 1 if earlier else 0}
            links += _strands("onward", earlier, onward, onward_share)
            from_known += _known_strand(earlier, width - 1, onward, onward_share)
        else:
            bits.append(kind_of("noise", rows, {b: L}))
            sockets[b] = L
        checks.append(kind_of("check", rows, sockets))
        links += [Link(b, b, rows * sockets[b]), *from_known]
    if known_share := sum(link.share for link in links if link.type_at_bit == "known"):
        bits.append(kind_of("known", known_share, {"known": 1}))
    return tuple(bits), tuple(checks), tuple(links)


def tail(L: int, width: int) -> int:
    """How many sections without message bits shield the message from the last noise bits.

    Those have lost checks beyond the end, and stay uncertain. The Bhattacharyya parameter falls
    doubly exponentially along the tail, but for L = 2 only exponentially. With 2.5 and 10 widths,
    what reaches the last message bits is below 10⁻¹⁰ at the transitions of Fig. 1a.
    """
    return math.ceil(width * (2.5 if L > 2 else 10))


def _strands(name: str, sources: range, type_at_check: str, share: float) -> list[Link]:
    """A link of this share from each section in `sources`, out of its edge type called `name`."""
    return [Link(_edge_type(name, source), type_at_check, share) for source in sources]


def _known_strand(sources: range, wanted: int, type_at_check: str, share: float) -> list[Link]:
    """The link from known bits, if any, that fills the sockets which `sources` leave empty.

    In mid-chain, `wanted` sections each bring this share of edges. Checks with no source at all
    have no such sockets.
    """
    if 0 < len(sources) < wanted:
        return [Link("known", type_at_check, share * (wanted - len(sources)))]
    return []


def _noise_bits(own: str, onward: str, share: float, L: int, within_chain: float) -> list[NodeKind]:
    """The kinds of coupled noise bit in one section, which together have this share.

    Each has one edge of type `own`, and up to L − 1 of type `onward`. Each of those is kept with
    the chance `within_chain` that its check lies before the end, so their number is binomial.
    """
    kinds = []
    for kept in range(L):
        chance = math.comb(L - 1, kept) * within_chain**kept * (1 - within_chain) ** (L - 1 - kept)
        if chance:
            kinds.append(kind_of("noise", share * chance, {own: 1, onward: kept}))
    return kinds


def _edge_type(name: str, section: int) -> str:
    """Such as "A3". Section 0 has no number, so the regular code has plain "A" and "B"."""
    return f"{name}{section}" if section else name
