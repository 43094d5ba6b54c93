"""Drawing a random graph from an ensemble, with no repeated edge.

This is the configuration model. Each node is listed once for each of its sockets; the lists of the
bits and of the checks are shuffled and laid side by side. Repeated edges are then traded away.
Weights are exact, but for a few nodes where the ensemble's shares do not divide N.
`reference.draw_code` is the plain version.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.ensemble import Ensemble
from mncodes.ensemble.kinds import NodeKind

_MOST_ROUNDS = 1000
"""Of trading repeated edges away. A few do, unless the matrix has next to no room for its ones."""


@dataclass
class Edges:
    """The ones of a matrix: edge e joins row `checks[e]` to column `bits[e]`."""

    checks: NDArray[np.int64]
    bits: NDArray[np.int64]
    links: NDArray[np.int64]
    """A number for each edge's link. Only edges of one link may trade ends."""


NO_EDGES = Edges(*np.zeros((3, 0), np.int64))


def is_chain(ensemble: Ensemble) -> bool:
    """Whether it is spatially coupled: only then do a link's two ends differ in their edge type."""
    return any(link.type_at_bit != link.type_at_check for link in ensemble.links)


def node_counts(kinds: tuple[NodeKind, ...], N: int) -> NDArray[np.int64]:
    """How many nodes of each kind a code of message length N has.

    That is share × N. Running totals are rounded, so that each role's total is exact too.
    """
    counts = np.zeros(len(kinds), np.int64)
    for role in {kind.role for kind in kinds}:
        members = [index for index, kind in enumerate(kinds) if kind.role == role]
        totals = np.cumsum([kinds[index].share * N for index in members])
        # Halves round up, even if floating point has left them a little short.
        counts[members] = np.diff(np.floor(totals + 0.5 + 1e-6), prepend=0)
    return counts


def draw_edges(ensemble: Ensemble, N: int, rng: np.random.Generator) -> Edges:
    """The edges of a random [A | B] of message length N. Nodes are numbered kind by kind."""
    # A link's share is its edges per message bit.
    shares = [link.share for link in ensemble.links]
    bit_ends = _deal(ensemble.bits, N, [link.type_at_bit for link in ensemble.links], shares, rng)
    check_ends = _deal(
        ensemble.checks, N, [link.type_at_check for link in ensemble.links], shares, rng
    )
    checks, bits = [], []
    for check_end, bit_end in zip(check_ends, bit_ends, strict=True):
        # Where shares do not divide N, a few bits gain or lose a socket. Rows keep their weight,
        # since one odd row among even ones would change the code's symmetry under ξ → 1 − ξ.
        # In a design for short codes it is the columns that matter, so there the rows give way.
        if ensemble.opens_cycles and check_end.size:
            spare = np.resize(rng.permutation(np.unique(check_end)), bit_end.size)
            check_end = np.append(check_end, spare)[: bit_end.size]
        checks.append(check_end)
        bits.append(without_repeats(check_end, np.resize(bit_end, check_end.size), rng))
    links = np.repeat(np.arange(len(bits)), [part.size for part in bits])
    return Edges(np.concatenate(checks), np.concatenate(bits), links)


def split_links(edges: Edges, labels: NDArray) -> Edges:
    """A view of `edges` in which two may trade only if they also agree in their `labels`."""
    return Edges(edges.checks, edges.bits, edges.links * (labels.max(initial=0) + 1) + labels)


def _deal(
    kinds: tuple[NodeKind, ...],
    N: int,
    link_types: list[str],
    link_shares: list[float],
    rng: np.random.Generator,
) -> list[NDArray]:
    """For each link, the node at one end of each of its edges, in random order.

    `kinds` are those of that end: the bits' or the checks'. `link_types` has each link's edge type
    at that end. Links of one edge type divide its sockets in proportion to their `link_shares`.
    """
    counts = node_counts(kinds, N)
    firsts = np.cumsum(counts) - counts
    dealt: dict[int, NDArray] = {}
    for edge_type in dict.fromkeys(link_types):
        sockets = np.concatenate(
            [
                np.repeat(np.arange(first, first + count), dict(kind.sockets).get(edge_type, 0))
                for kind, first, count in zip(kinds, firsts, counts, strict=True)
            ]
        )
        rng.shuffle(sockets)
        links = [link for link, name in enumerate(link_types) if name == edge_type]
        totals = np.cumsum([link_shares[link] for link in links])
        cuts = np.rint(sockets.size * totals[:-1] / totals[-1]).astype(np.int64)
        dealt.update(zip(links, np.split(sockets, cuts), strict=True))
    return [dealt[link] for link in range(len(link_types))]


def without_repeats(checks: NDArray, bits: NDArray, rng: np.random.Generator) -> NDArray:
    """`bits`, changed in place so that no edge (`checks[e]`, `bits[e]`) is there twice.

    Each repeated edge trades its bit with a random other edge, round after round.
    """
    if not bits.size:
        return bits
    stride = bits.max() + 1
    for _ in range(_MOST_ROUNDS):
        # One number for each place in the matrix.
        keys = checks * stride + bits
        present = np.sort(keys)
        doubled = present[1:][present[1:] == present[:-1]]
        if not doubled.size:
            return bits
        repeats = np.flatnonzero(np.isin(keys, doubled))
        # The first of each set of equal edges may stay.
        repeats = np.delete(repeats, np.unique(keys[repeats], return_index=True)[1])
        for edge, other in zip(repeats, rng.integers(0, bits.size, repeats.size), strict=True):
            # A trade that makes one new repeat is no loss, and lets a crowded graph move on.
            traded = checks[[edge, other]] * stride + bits[[other, edge]]
            places = np.minimum(np.searchsorted(present, traded), present.size - 1)
            if not (present[places] == traded).all():
                bits[[edge, other]] = bits[[other, edge]]
    raise InputError("N is too small for these weights: some entry of the matrix would repeat")
