"""Trading the ends of A's edges so that harmful cycles open up. Every weight stays.

Wrong bits around a cycle confirm each other, and the less so the more other checks they have. So
a cycle's *harm* halves for each check of each of its bits, beyond that bit's first. Runs along the
accumulator lose their harm slowest, which also keeps a message bit's checks apart there.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.drawing.graph import Edges
from mncodes.kernels.jit import kernel, subroutine

_MOST_HALVINGS = 7
"""Cycles through heavy bits hold no error for long, but still mislead the first iterations."""
_REPEAT = 1e6
"""The harm of an edge that is there twice."""
_FOUR = 2.0**-8
"""What a cycle of four edges adds, however heavy its bits."""

_ROUNDS = 4
_PARTNERS = 200
_FEWEST_STEPS, _STEPS_A_WALK, _STEPS_A_ROUND = 100, 2000, 30_000_000


class _Graph(NamedTuple):
    """Its nodes are the bits of [A | B], then the checks. An edge has a socket at each end."""

    first_socket: NDArray[np.int64]
    owner: NDArray[np.int64]
    mate: NDArray[np.int64]
    factor: NDArray[np.float64]
    negligible: float = 0.5
    """A path is followed until its harm has fallen by this factor."""
    always_followed: int = 1
    """Or until it has so many edges."""


class _Walk(NamedTuple):
    """The paths from one node: each one's last socket, length and harm; and the sum at a node."""

    socket: NDArray[np.int64]
    length: NDArray[np.int64]
    harm: NDArray[np.float64]
    total: NDArray[np.float64]


def open_cycles(a: Edges, B: csr_array, hidden: int, rng: np.random.Generator) -> None:
    """`a` holds A's edges, between `hidden` columns and the rows of `B`."""
    graph, sockets = _graph_of(a, B, hidden)
    steps = np.clip(_STEPS_A_ROUND / sockets.size, _FEWEST_STEPS, _STEPS_A_WALK)
    room = 10 * _STEPS_A_WALK
    walks = [
        _Walk(
            np.zeros(room, np.int64),
            np.zeros(room, np.int64),
            np.zeros(room),
            np.zeros(graph.factor.size),
        )
        for _ in range(2)
    ]
    harms, some = np.zeros(graph.mate.size), rng.choice(sockets, 50)
    sample = np.append(some, graph.mate[some])
    # Look as far as the steps allow, and first for all cycles of four edges.
    farther = graph._replace(always_followed=3)
    if _measure(farther, sample, harms, walks[0]) < 3 * steps * sample.size:
        graph = farther
    for negligible in np.ldexp(1.0, -np.arange(2, 24)):
        farther = graph._replace(negligible=float(negligible))
        if _measure(farther, sample, harms, walks[0]) > steps * sample.size:
            break
        graph = farther
    _measure(graph, sockets, harms, walks[0])
    # The few cycles of a long code go in one round.
    for _ in range(_ROUNDS if steps > _FEWEST_STEPS else 1):
        for link in np.unique(a.links):
            own = rng.permutation(sockets[a.links == link])
            _trade(graph, own, harms, *walks)
    a.checks[:] = graph.owner[graph.mate[sockets]] - hidden - B.shape[1]


def _graph_of(a: Edges, B: csr_array, hidden: int) -> tuple[_Graph, NDArray[np.int64]]:
    """Also the socket at the bit's end of each edge of A."""
    b, bits = B.tocoo(), hidden + B.shape[1]
    ends = np.concatenate([a.bits, b.col + hidden, a.checks + bits, b.row + bits]).astype(np.int64)
    order = np.argsort(ends, kind="stable")
    socket = np.argsort(order)
    weights = np.bincount(ends, minlength=bits + B.shape[0])
    # Powers of two add up exactly, so a seed draws one code on every processor.
    of_bits = np.ldexp(1.0, -np.clip(weights[:bits] - 1, 1, _MOST_HALVINGS))
    # A check with a noise bit of its own passes on only part of what it hears.
    is_unsure = B @ (weights[hidden:bits] == 1).astype(int) > 0
    graph = _Graph(
        first_socket=np.append(0, np.cumsum(weights)),
        owner=ends[order],
        mate=np.roll(socket, socket.size // 2)[order],
        factor=np.append(of_bits, np.where(is_unsure, 0.5, 1.0)),
    )
    return graph, socket[: a.bits.size]


@kernel
def _measure(graph: _Graph, sockets: NDArray, harms: NDArray, walk: _Walk) -> int:
    """The harm of all cycles through each of these edges. Returns the steps that it took."""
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
    """Let each edge trade checks with the best of those after it, if that does less harm."""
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
    """Follow the paths from a socket's node that do not leave through it. Returns their number.

    A path ends where its harm has become negligible, and the walk where it is full.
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
            extra = _REPEAT if length == 1 else _FOUR if length == 3 else 0.0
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
    for path in range(paths):
        walk.total[graph.owner[walk.socket[path]]] = 0
