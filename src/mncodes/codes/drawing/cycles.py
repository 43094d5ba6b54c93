"""Trading the ends of A's edges so that harmful cycles open up. Every weight stays.

Wrong bits around a cycle confirm each other, and the less so the more other checks they have. So
a cycle's *harm* halves for each check of each of its bits, beyond that bit's first. Runs along the
accumulator lose their harm slowest, which also keeps a message bit's checks apart there.

So the harm of a path is the product of a factor for each node on it, and that of an edge is the sum
over all other paths between its two ends. Each edge in turn looks at 200 others, and trades with
the one that saves the most harm. Paths are followed only as far as a budget of steps allows.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.drawing.graph import Edges
from mncodes.kernels.jit import kernel, subroutine

_MOST_HALVINGS = 7
"""Cycles through heavy bits hold no error for long, but still mislead the first iterations."""
_HARM_OF_A_REPEAT = 1e6
"""The harm of an edge that is there twice: more than any trade could save."""
_HARM_OF_A_FOUR_CYCLE = 2.0**-8
"""What a cycle of four edges adds, however heavy its bits: half the least factor of a bit."""

_ROUNDS = 4
"""How often each edge gets its turn to trade."""
_PARTNERS = 200
"""The edges among which it chooses."""

# These bound the time. A step extends one path by one edge; a walk is all paths from one node.
_STEPS_A_ROUND = 30_000_000
_FEWEST_STEPS_A_WALK, _MOST_STEPS_A_WALK = 100, 2000
_ROOM_FOR_PATHS = 10 * _MOST_STEPS_A_WALK
"""The budget holds on average, and a walk from a heavy node takes more."""
_SAMPLED_EDGES = 50
"""From which the mean steps of a walk are estimated."""


class _Graph(NamedTuple):
    """Its nodes are the bits of [A | B], then the checks. An edge has a socket at each end."""

    first_socket: NDArray[np.int64]
    """Node n has the sockets from `first_socket[n]` up to `first_socket[n + 1]`."""
    owner: NDArray[np.int64]
    """The node of each socket."""
    mate: NDArray[np.int64]
    """For each socket, that at the other end of its edge."""
    factor: NDArray[np.float64]
    """By which each node multiplies the harm of a path through it."""
    negligible: float = 0.5
    """A path is followed until its harm has fallen by this factor."""
    always_followed: int = 1
    """But at least until it has so many edges."""


class _Walk(NamedTuple):
    """Work space for the paths from one node."""

    socket: NDArray[np.int64]
    """For each path, the socket by which it entered its last node."""
    length: NDArray[np.int64]
    """For each path, its edges."""
    harm: NDArray[np.float64]
    """For each path, the product of its nodes' factors."""
    total: NDArray[np.float64]
    """For each node, the harm of all paths that end there: what an edge to it would cost."""


def open_cycles(a: Edges, B: csr_array, hidden: int, rng: np.random.Generator) -> None:
    """Lowers the harm of the cycles of [A | B], by trades in `a`. Changes `a.checks`.

    `a` holds A's edges, between `hidden` columns and the rows of `B`.
    """
    graph, sockets = _graph_of(a, B, hidden)
    steps = np.clip(_STEPS_A_ROUND / sockets.size, _FEWEST_STEPS_A_WALK, _MOST_STEPS_A_WALK)
    from_bit, from_check = _empty_walk(graph), _empty_walk(graph)
    harms = np.zeros(graph.mate.size)
    sample = rng.choice(sockets, _SAMPLED_EDGES)
    graph = _with_longest_reach(
        graph, np.append(sample, graph.mate[sample]), steps, harms, from_bit
    )
    _measure(graph, sockets, harms, from_bit)
    # The few cycles of a long code go in one round.
    rounds = _ROUNDS if steps > _FEWEST_STEPS_A_WALK else 1
    for _ in range(rounds):
        for link in np.unique(a.links):
            own = rng.permutation(sockets[a.links == link])
            _trade(graph, own, harms, from_bit, from_check)
    first_check = hidden + B.shape[1]
    a.checks[:] = graph.owner[graph.mate[sockets]] - first_check


def _empty_walk(graph: _Graph) -> _Walk:
    return _Walk(
        socket=np.zeros(_ROOM_FOR_PATHS, np.int64),
        length=np.zeros(_ROOM_FOR_PATHS, np.int64),
        harm=np.zeros(_ROOM_FOR_PATHS),
        total=np.zeros(graph.factor.size),
    )


def _with_longest_reach(
    graph: _Graph, sample: NDArray, steps: float, harms: NDArray, walk: _Walk
) -> _Graph:
    """The graph, set to follow paths as far as a mean of `steps` steps a walk allows.

    The mean is over walks from the sockets in `sample`, whose `harms` are overwritten.
    """
    # Paths of three edges close the cycles of four, which are worth three times the budget.
    farther = graph._replace(always_followed=3)
    if _measure(farther, sample, harms, walk) < 3 * steps * sample.size:
        graph = farther
    for halvings in range(2, 24):  # down to a harm of about 10⁻⁷
        farther = graph._replace(negligible=1 / 2**halvings)
        if _measure(farther, sample, harms, walk) > steps * sample.size:
            break
        graph = farther
    return graph


def _graph_of(a: Edges, B: csr_array, hidden: int) -> tuple[_Graph, NDArray[np.int64]]:
    """The graph of [A | B], and the socket at the bit's end of each edge in `a`."""
    b, bits = B.tocoo(), hidden + B.shape[1]
    # The node at the bit's end of every edge, then that at the check's end: half the list later.
    ends = np.concatenate([a.bits, b.col + hidden, a.checks + bits, b.row + bits]).astype(np.int64)
    end_of_socket = np.argsort(ends, kind="stable")
    socket_of_end = np.argsort(end_of_socket)
    weights = np.bincount(ends, minlength=bits + B.shape[0])
    # Powers of two add up exactly, so a seed draws one code on every processor.
    of_bits = np.ldexp(1.0, -np.clip(weights[:bits] - 1, 1, _MOST_HALVINGS))
    # A check with any sent bit that no other check has passes on only part of what it hears.
    # Those are the rows with L = 1, and the end of an accumulator.
    has_own_bit = B @ (weights[hidden:bits] == 1).astype(int) > 0
    graph = _Graph(
        first_socket=np.append(0, np.cumsum(weights)),
        owner=ends[end_of_socket],
        mate=np.roll(socket_of_end, ends.size // 2)[end_of_socket],
        factor=np.append(of_bits, np.where(has_own_bit, 0.5, 1.0)),
    )
    return graph, socket_of_end[: a.bits.size]


@kernel
def _measure(graph: _Graph, sockets: NDArray, harms: NDArray, walk: _Walk) -> int:
    """Sets `harms[socket]`, for each of `sockets`, to the harm of all cycles through its edge.

    Returns the steps that it took. `walk` is work space.
    """
    steps = 0
    for socket in sockets:
        paths = _explore(graph, socket, walk)
        harms[socket] = walk.total[graph.owner[graph.mate[socket]]]
        _forget(graph, walk, paths)
        steps += paths
    return steps


@kernel
def _trade(
    graph: _Graph, sockets: NDArray, harms: NDArray, from_bit: _Walk, from_check: _Walk
) -> None:
    """Lets each edge trade checks with the best of those after it, if that does less harm.

    `sockets` are the bits' ends of the edges of one link, and `harms` has the harm of each socket's
    edge when it was last measured. Changes `graph.mate` and `harms`. The two walks are work space.
    """
    owner, mate = graph.owner, graph.mate
    for index, own in enumerate(sockets):
        if harms[own] == 0:
            continue
        bit, check = owner[own], owner[mate[own]]
        bit_paths = _explore(graph, own, from_bit)
        check_paths = _explore(graph, mate[own], from_check)
        harms[own] = from_bit.total[check]
        best, most_saved = own, 0.0
        for offset in range(1, min(_PARTNERS, sockets.size)):
            other = sockets[(index + offset) % sockets.size]
            after = from_bit.total[owner[mate[other]]] + from_check.total[owner[other]]
            saved = harms[own] + harms[other] - after
            if saved > most_saved and owner[other] != bit and owner[mate[other]] != check:
                best, most_saved = other, saved
        if best != own:
            harms[own] = from_bit.total[owner[mate[best]]]
            harms[best] = from_check.total[owner[best]]
        _forget(graph, from_bit, bit_paths)
        _forget(graph, from_check, check_paths)
        mate[own], mate[best] = mate[best], mate[own]
        mate[mate[own]], mate[mate[best]] = own, best


@subroutine
def _explore(graph: _Graph, start: int, walk: _Walk) -> int:
    """Fills `walk` with the paths from the node of socket `start`. Returns their number.

    They are found breadth first, never turn straight back, and do not leave through `start`. A path
    ends where its harm has become negligible, and the walk where it is full. `walk.total` must be 0
    before, which `_forget` restores.
    """
    first = graph.factor[graph.owner[start]]
    walk.socket[0], walk.harm[0], walk.length[0] = start, first, 0
    path, paths = 0, 1
    while path < paths:
        entered, harm, length = walk.socket[path], walk.harm[path], walk.length[path] + 1
        node = graph.owner[entered]
        sockets = range(graph.first_socket[node], graph.first_socket[node + 1])
        goes_on = length <= graph.always_followed or harm > graph.negligible * first
        if goes_on and paths + len(sockets) <= walk.harm.size:
            # An edge to the end of a path would close a cycle that is one edge longer.
            extra = 0.0
            if length == 1:
                extra = _HARM_OF_A_REPEAT
            elif length == 3:
                extra = _HARM_OF_A_FOUR_CYCLE
            for socket in sockets:
                if socket != entered:
                    reached = graph.owner[graph.mate[socket]]
                    walk.socket[paths], walk.length[paths] = graph.mate[socket], length
                    walk.harm[paths] = harm * graph.factor[reached]
                    walk.total[reached] += walk.harm[paths] + extra
                    paths += 1
        path += 1
    return paths


@subroutine
def _forget(graph: _Graph, walk: _Walk, paths: int) -> None:
    """Sets `walk.total` back to 0, visiting only the ends of its first `paths` paths."""
    for path in range(paths):
        walk.total[graph.owner[walk.socket[path]]] = 0
