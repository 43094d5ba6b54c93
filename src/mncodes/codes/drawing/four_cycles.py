"""Trading away the cycles of four edges that growth leaves in a crowded matrix.

Growth places each edge once, so its last edges must take what is left. Here an edge on such a cycle
trades checks with a random edge of an equally heavy bit, unless that makes more of these cycles.
Trades that make just as many are kept: they move a cycle on, to where another trade can open it.

Of a cycle's two bits only the heavier moves, and none of weight 2, since light bits chose first and
their longer cycles matter more.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.drawing.graph import Edges, split_links
from mncodes.kernels.jit import kernel, subroutine

_PARTNERS = 50
"""The edges that an edge tries in a round."""
_PATIENCE = 50
"""Rounds without a gain, after which the remaining cycles count as unavoidable."""
_MOST_STEPS = 200_000_000
"""Bounds the time. A step looks at one edge."""
_REPEAT = 2**40
"""The cycles that an edge counts as if it is there twice."""


class _Graph(NamedTuple):
    """Bit b has the edges `of_bit[first_of_bit[b] : first_of_bit[b + 1]]`, and a check likewise."""

    bits: NDArray[np.int64]
    checks: NDArray[np.int64]
    of_bit: NDArray[np.int64]
    first_of_bit: NDArray[np.int64]
    of_check: NDArray[np.int64]
    first_of_check: NDArray[np.int64]
    weights: NDArray[np.int64]
    is_marked: NDArray[np.bool_]
    """Work space: False for each check."""


def open_four_cycles(edges: Edges, beside: Edges, rng: np.random.Generator) -> None:
    """Changes `edges.checks`. The edges `beside` are other bits' at the same checks, and stay."""
    if not edges.bits.size:
        return
    bits = np.append(edges.bits, beside.bits + edges.bits.max() + 1)
    checks = np.append(edges.checks, beside.checks)
    weights, row_weights = np.bincount(bits), np.bincount(checks)
    graph = _Graph(
        *(bits, checks),
        *(np.argsort(bits, kind="stable"), np.append(0, np.cumsum(weights))),
        *(np.argsort(checks, kind="stable"), np.append(0, np.cumsum(row_weights))),
        *(weights, np.zeros(row_weights.size, np.bool_)),
    )
    links = split_links(edges, weights[edges.bits]).links
    by_link = np.argsort(links, kind="stable")
    suspects = np.flatnonzero(weights[edges.bits] > 2)
    steps_a_count = np.bincount(checks, weights[bits]).astype(np.int64)
    steps = idle_rounds = 0
    while idle_rounds < _PATIENCE and steps < _MOST_STEPS:
        is_culprit = np.zeros(suspects.size, np.bool_)
        _find_culprits(graph, suspects, is_culprit)
        culprits = suspects[is_culprit]
        costs = np.cumsum(4 * _PARTNERS * steps_a_count[checks[culprits]])
        culprits = culprits[costs < _MOST_STEPS - steps]
        if not culprits.size:
            break
        steps += costs[culprits.size - 1] + steps_a_count[checks[suspects]].sum()
        first, last = (
            np.searchsorted(links[by_link], links[culprits], side) for side in ("left", "right")
        )
        partners = by_link[rng.integers(first[:, None], last[:, None], (culprits.size, _PARTNERS))]
        idle_rounds = 0 if _trade(graph, culprits, partners) else idle_rounds + 1
    edges.checks[:] = checks[: edges.checks.size]


@kernel
def _find_culprits(graph: _Graph, edges: NDArray, is_culprit: NDArray) -> None:
    """Marks those of the `edges` that close a cycle with a bit that is no heavier than theirs."""
    for index, edge in enumerate(edges):
        is_culprit[index] = _cycles(graph, edge, graph.weights[graph.bits[edge]]) > 0


@kernel
def _trade(graph: _Graph, edges: NDArray, partners: NDArray) -> int:
    """Lets each edge try its row of `partners`, until it is on no cycle. Returns those opened."""
    opened, any_weight = 0, graph.bits.size
    for index, edge in enumerate(edges):
        own = _cycles(graph, edge, any_weight)
        for attempt in range(partners.shape[1]):
            other = partners[index, attempt]
            if own == 0:
                break
            if graph.bits[other] == graph.bits[edge] or graph.checks[other] == graph.checks[edge]:
                continue
            before = own + _cycles(graph, other, any_weight)
            _swap_checks(graph, edge, other)
            moved = _cycles(graph, edge, any_weight)
            after = moved + _cycles(graph, other, any_weight)
            if after > before:
                _swap_checks(graph, edge, other)
            else:
                own, opened = moved, opened + before - after
    return opened


@subroutine
def _cycles(graph: _Graph, edge: int, heaviest: int) -> int:
    """The cycles of four through `edge` whose other bit has a weight of at most `heaviest`."""
    bit, check, cycles = graph.bits[edge], graph.checks[edge], 0
    own = range(graph.first_of_bit[bit], graph.first_of_bit[bit + 1])
    for place in own:
        graph.is_marked[graph.checks[graph.of_bit[place]]] = True
    graph.is_marked[check] = False
    for place in range(graph.first_of_check[check], graph.first_of_check[check + 1]):
        other = graph.bits[graph.of_check[place]]
        if other == bit:
            cycles += _REPEAT * (graph.of_check[place] != edge)
        elif graph.weights[other] <= heaviest:
            for far in range(graph.first_of_bit[other], graph.first_of_bit[other + 1]):
                cycles += graph.is_marked[graph.checks[graph.of_bit[far]]]
    for place in own:
        graph.is_marked[graph.checks[graph.of_bit[place]]] = False
    return cycles


@subroutine
def _swap_checks(graph: _Graph, one: int, other: int) -> None:
    here = graph.first_of_check[graph.checks[one]]
    there = graph.first_of_check[graph.checks[other]]
    while graph.of_check[here] != one:
        here += 1
    while graph.of_check[there] != other:
        there += 1
    graph.of_check[here], graph.of_check[there] = other, one
    graph.checks[one], graph.checks[other] = graph.checks[other], graph.checks[one]
