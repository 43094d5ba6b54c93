"""Progressive edge growth (Hu, Eleftheriou and Arnold, 2005), with cycles weighed by their harm.

The bits are taken from light to heavy, and their edges are placed one at a time. Plain PEG joins
each to the check that is farthest from its bit, so that the cycle it closes is long. But wrong bits
around a cycle are put right by their other checks, so a long cycle of light bits does more harm
than a short one of heavy bits. Here each node therefore has a *length*, which grows with a bit's
weight, and a cycle's *harm* halves with each unit of length on it. For each edge:

1. Follow the paths from its bit, the shortest first, until a budget of steps is spent. That gives
   the harm of the cycles which an edge to each check would close.
2. Of the next free sockets of its link, take the first that does the least harm.
3. The last edges have few sockets to choose from. So if it does less harm, take the check of an
   earlier edge instead, and give that edge the free socket.

The sockets are those of a random draw, so every node keeps its weight and its edge types. All
arithmetic is on integers, so a seed grows one graph on every processor.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.drawing.graph import NO_EDGES, Edges, without_repeats
from mncodes.kernels.jit import kernel, subroutine

_LONGEST_BIT = 7
"""A bit's length is its weight less 1, up to this. Cycles through heavy bits hold no error for
long, but still mislead the first iterations."""
_LONGEST_PATH = 40
"""A path of this length has a harm of 1, and longer ones have none."""
_HARM_OF_A_FOUR_CYCLE = 2 ** (_LONGEST_PATH - 4)
"""What a cycle of four edges adds, however heavy its bits: as much as one of length 4."""
_HARM_OF_A_REPEAT = 2**60
"""Of an edge that is there twice: more than all cycles together, yet two fit into 64 bits."""

# These bound the time. A step extends one path through one bit to one check.
_STEPS_IN_ALL = 100_000_000
_FEWEST_STEPS_AN_EDGE, _MOST_STEPS_AN_EDGE = 1000, 10_000
_CHOICES = 500
"""The free sockets among which an edge chooses, and the earlier edges with which it may trade."""

_NONE = -1


class _Graph(NamedTuple):
    """The graph as it grows. Bits and edges are numbered in the order of their turns."""

    bit_of: NDArray[np.int32]
    check_of: NDArray[np.int32]
    """For each edge. One that is not yet placed holds a free socket of its link here."""
    first_edge: NDArray[np.int32]
    """Bit b has the edges from `first_edge[b]` up to `first_edge[b + 1]`."""
    neighbours: NDArray[np.int32]
    """So far, check c has the bits from `first_neighbour[c]` up to `next_neighbour[c]` here."""
    first_neighbour: NDArray[np.int32]
    next_neighbour: NDArray[np.int32]
    bit_length: NDArray[np.int32]
    check_length: NDArray[np.int32]


class _Search(NamedTuple):
    """Work space for the paths from some checks. Those of one length form a linked list."""

    check: NDArray[np.int32]
    """For each path, the check at which it ends."""
    bit: NDArray[np.int32]
    """For each path, the bit through which it came there, or `_NONE` at a free socket."""
    earlier: NDArray[np.int32]
    """For each path, the one of its length that was found before it, or `_NONE`."""
    latest: NDArray[np.int32]
    """For each length, the path that was found last, or `_NONE`."""
    harm: NDArray[np.int64]
    """For each check, the harm of all paths that end there."""
    four_cycles: NDArray[np.int64]
    """For each check, the paths that reach it through a single bit."""


def grow(edges: Edges, rng: np.random.Generator, beside: Edges = NO_EDGES) -> None:
    """Places `edges` anew, between the same sockets. Changes them in place.

    The edges `beside` belong to other bits of the same checks. They are there from the start, and
    stay as they are.
    """
    if not edges.bits.size:
        return
    weights = np.bincount(edges.bits)[edges.bits]
    turns = np.lexsort((edges.links, edges.bits, weights))
    bits, checks, links = edges.bits[turns], edges.checks[turns], edges.links[turns]
    # For each edge, the next and the previous one of its link.
    following, preceding = np.full((2, beside.bits.size + bits.size), _NONE, np.int32)
    by_link = np.argsort(links, kind="stable")
    edges_of_links = np.split(by_link, np.flatnonzero(np.diff(links[by_link])) + 1)
    for own in edges_of_links:
        light = np.count_nonzero(weights[turns[own]] <= 2)
        checks[own] = _in_order_of_offer(checks[own], int(light), rng)
        numbers = own + beside.bits.size
        following[numbers[:-1]], preceding[numbers[1:]] = numbers[1:], numbers[:-1]

    # The edges `beside` come first, with bit numbers that differ from those of `edges`.
    by_bit = np.argsort(beside.bits, kind="stable")
    graph = _empty_graph(
        np.append(beside.bits[by_bit] + bits.max() + 1, bits),
        np.append(beside.checks[by_bit], checks),
    )
    steps = min(max(_STEPS_IN_ALL // bits.size, _FEWEST_STEPS_AN_EDGE), _MOST_STEPS_AN_EDGE)
    searches = _empty_search(graph, steps), _empty_search(graph, steps)
    _grow(graph, beside.bits.size, following, preceding, *searches)

    checks = graph.check_of[beside.bits.size :].astype(np.int64)
    # In a matrix that is nearly full, no single trade may have avoided a repeated edge.
    for own in edges_of_links:
        bits[own] = without_repeats(checks[own], bits[own], rng)
    edges.bits[turns], edges.checks[turns] = bits, checks


def _in_order_of_offer(sockets: NDArray, light: int, rng: np.random.Generator) -> NDArray:
    """`sockets`, each named by its check, in the order in which the edges are offered them.

    The first `light` go to bits of weight 1 or 2, and are spread evenly over the checks: those bits
    then form long chains, with as few cycles as can be. The rest are in random order, as in the
    ensemble.
    """
    sockets = np.sort(sockets)
    rank_in_check = np.arange(sockets.size) - np.searchsorted(sockets, sockets)
    offered = sockets[np.lexsort((rng.permutation(sockets.size), rank_in_check))]
    rng.shuffle(offered[light:])
    return offered


def _empty_graph(bits: NDArray, checks: NDArray) -> _Graph:
    """A graph with room for these edges, of which none is placed. A bit's edges stand together."""
    first_edge = np.append(np.flatnonzero(np.diff(bits, prepend=_NONE)), bits.size)
    weights, row_weights = np.diff(first_edge), np.bincount(checks)
    first_neighbour = np.cumsum(row_weights) - row_weights
    bit_of = np.repeat(np.arange(weights.size), weights)
    # A check with a bit that no other check has passes on only part of what it hears.
    has_own_bit = np.bincount(checks[weights[bit_of] == 1], minlength=row_weights.size) > 0
    return _Graph(
        bit_of=bit_of.astype(np.int32),
        check_of=checks.astype(np.int32),
        first_edge=first_edge.astype(np.int32),
        neighbours=np.zeros(bits.size, np.int32),
        first_neighbour=first_neighbour.astype(np.int32),
        next_neighbour=first_neighbour.astype(np.int32),
        bit_length=np.clip(weights - 1, 1, _LONGEST_BIT).astype(np.int32),
        check_length=has_own_bit.astype(np.int32),
    )


def _empty_search(graph: _Graph, steps: int) -> _Search:
    """Room for a path at each edge of the heaviest bit, and `steps` more: a search's budget."""
    paths = steps + int(np.diff(graph.first_edge).max())
    return _Search(
        check=np.zeros(paths, np.int32),
        bit=np.zeros(paths, np.int32),
        earlier=np.zeros(paths, np.int32),
        latest=np.zeros(_LONGEST_PATH + 1, np.int32),
        harm=np.zeros(graph.check_length.size, np.int64),
        four_cycles=np.zeros(graph.check_length.size, np.int64),
    )


@kernel
def _grow(
    graph: _Graph,
    given: int,
    following: NDArray,
    preceding: NDArray,
    from_bit: _Search,
    from_check: _Search,
) -> None:
    """Places every edge of `graph` in turn: the first `given` as they are, the rest by harm.

    `following` and `preceding` lead from an edge to the others of its link. The two searches are
    work space, here and in the subroutines: `from_bit` for the paths from the checks that the
    edge's bit already has, and `from_check` for those from its free socket.
    """
    check_of = graph.check_of
    for edge in range(check_of.size):
        bit = graph.bit_of[edge]
        if edge < given:
            _join(graph, bit, check_of[edge])
            continue
        paths = _explore(graph, graph.first_edge[bit], edge, edge, from_bit)
        _take_best_socket(graph, edge, following, from_bit)
        partner = edge
        if from_bit.harm[check_of[edge]] > 0:
            partner = _best_partner(graph, edge, preceding, from_bit, from_check)
        _forget(from_bit, paths)
        # The free socket goes to the partner, which is the edge itself if there is no trade.
        _join(graph, graph.bit_of[partner], check_of[edge])
        if partner != edge:
            _replace(graph, check_of[partner], graph.bit_of[partner], bit)
            check_of[edge], check_of[partner] = check_of[partner], check_of[edge]


@subroutine
def _take_best_socket(graph: _Graph, edge: int, following: NDArray, from_bit: _Search) -> None:
    """Moves the least harmful of the next free sockets to `edge`. The others keep their order."""
    check_of = graph.check_of
    best, least = edge, _harm(graph, edge, check_of[edge], from_bit)
    other = following[edge]
    for _ in range(_CHOICES):
        if other == _NONE or least == 0:
            break
        harm = _harm(graph, edge, check_of[other], from_bit)
        if harm < least:
            best, least = other, harm
        other = following[other]
    # Each socket before the best one moves back by one place.
    other = edge
    while other != best:
        other = following[other]
        check_of[edge], check_of[other] = check_of[other], check_of[edge]


@subroutine
def _best_partner(
    graph: _Graph, edge: int, preceding: NDArray, from_bit: _Search, from_check: _Search
) -> int:
    """The earlier edge with which `edge` had best trade checks, or `edge` itself if none helps."""
    check_of = graph.check_of
    paths = _explore(graph, edge, edge + 1, edge, from_check)
    best, least = edge, _harm(graph, edge, check_of[edge], from_bit)
    other = preceding[edge]
    for _ in range(_CHOICES):
        if other == _NONE:
            break
        bit = graph.bit_of[other]
        harm = _harm(graph, edge, check_of[other], from_bit)
        # A path from the free socket to any check of the other bit would become a cycle too.
        for kept in range(graph.first_edge[bit], graph.first_edge[bit + 1]):
            if harm >= least:
                break
            if kept != other:
                harm += _harm(graph, other, check_of[kept], from_check)
        if harm < least:
            best, least = other, harm
        other = preceding[other]
    _forget(from_check, paths)
    return best


@subroutine
def _harm(graph: _Graph, edge: int, check: int, search: _Search) -> int:
    """The harm of the cycles that the bit of `edge` closes with the paths that end at `check`."""
    if search.harm[check] >= _HARM_OF_A_REPEAT:
        return _HARM_OF_A_REPEAT
    cycles = search.harm[check] >> graph.bit_length[graph.bit_of[edge]]
    return cycles + search.four_cycles[check] * _HARM_OF_A_FOUR_CYCLE


@subroutine
def _explore(graph: _Graph, first: int, last: int, placed: int, search: _Search) -> int:
    """Fills `search` with the paths from the checks of edges `first` up to `last`, of one bit.

    Returns their number. Paths use only the edges before `placed`, and never turn straight back.
    The sums in `search` must be 0 before, which `_forget` restores.
    """
    for length in range(search.latest.size):
        search.latest[length] = _NONE
    paths = 0
    for edge in range(first, last):
        check = graph.check_of[edge]
        came_through = graph.bit_of[edge] if edge < placed else _NONE
        _record(search, paths, came_through, check, graph.check_length[check])
        search.harm[check] = _HARM_OF_A_REPEAT
        paths += 1
    starts = paths
    for length in range(search.latest.size):
        path = search.latest[length]
        while path != _NONE:
            check = search.check[path]
            for place in range(graph.first_neighbour[check], graph.next_neighbour[check]):
                bit = graph.neighbours[place]
                if bit == search.bit[path]:
                    continue
                for edge in range(graph.first_edge[bit], min(graph.first_edge[bit + 1], placed)):
                    reached = graph.check_of[edge]
                    longer = length + graph.bit_length[bit] + graph.check_length[reached]
                    if reached == check or longer > _LONGEST_PATH:
                        continue
                    if paths == search.check.size:
                        return paths
                    _record(search, paths, bit, reached, longer)
                    paths += 1
                    if path < starts:
                        search.four_cycles[reached] += 1
            path = search.earlier[path]
    return paths


@subroutine
def _record(search: _Search, path: int, bit: int, check: int, length: int) -> None:
    """Enters a path of this `length` in `search`, which comes through `bit` to `check`."""
    search.bit[path], search.check[path] = bit, check
    search.earlier[path], search.latest[length] = search.latest[length], path
    search.harm[check] += 1 << (_LONGEST_PATH - length)


@subroutine
def _forget(search: _Search, paths: int) -> None:
    """Sets the sums in `search` back to 0, visiting only the ends of its first `paths` paths."""
    for path in range(paths):
        search.harm[search.check[path]] = search.four_cycles[search.check[path]] = 0


@subroutine
def _join(graph: _Graph, bit: int, check: int) -> None:
    """Adds `bit` to the neighbours of `check`. The caller sees to `graph.check_of`."""
    graph.neighbours[graph.next_neighbour[check]] = bit
    graph.next_neighbour[check] += 1


@subroutine
def _replace(graph: _Graph, check: int, old_bit: int, new_bit: int) -> None:
    """Puts `new_bit` in the place of `old_bit` among the neighbours of `check`."""
    place = graph.first_neighbour[check]
    while graph.neighbours[place] != old_bit:
        place += 1
    graph.neighbours[place] = new_bit
