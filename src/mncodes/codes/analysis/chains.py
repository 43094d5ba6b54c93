"""Recognising a spatially coupled chain, and the size of its sections, from its graph alone.

A breadth-first search in a random graph multiplies its reach by a factor b, the *branching*, with
each step from check to check. It so follows a logistic curve, and goes from 10% to 90% of the
checks in ln(81)/ln(b) = 4.4/ln(b) steps. From the end of a chain it takes many more, and gains the
same number of checks with each: a *section*, by which the wave of decoding advances too.
"""

import math

import numpy as np
from scipy.sparse import csr_array


def adjacency_of(graph: csr_array) -> csr_array:
    """The symmetric matrix [[0, graph], [graphᵀ, 0]]. Its nodes are the checks, then the bits."""
    by_bit, (checks, bits) = graph.T.tocsr(), graph.shape
    neighbours = np.append(graph.indices + checks, by_bit.indices)
    starts = np.append(graph.indptr, by_bit.indptr[1:] + graph.nnz)
    return csr_array((np.ones(neighbours.size), neighbours, starts), (checks + bits,) * 2)


def checks_a_section(graph: csr_array, adjacency: csr_array) -> float:
    """The checks that each step along a chain reaches; infinite for a graph that is no chain.

    `adjacency` is `adjacency_of(graph)`.
    """
    if not graph.nnz:
        return math.inf
    row_weights, column_weights = np.diff(graph.indptr), np.bincount(graph.indices)
    branching = _onward(row_weights) * _onward(column_weights)
    if branching <= 1:
        return math.inf
    start = int(row_weights.argmax())
    for _ in range(2):  # the first search finds an end of the chain
        nodes, distances = _by_distance(adjacency, start)
        is_check = nodes < row_weights.size
        start = int(nodes[is_check][-1])
        steps = distances[is_check] / 2  # from check to check is two edges
    # The steps in which the search reaches the middle 80% of the checks.
    span = float(np.ptp(np.quantile(steps, [0.1, 0.9])))
    # A random graph's 4.4/ln(b), with a margin, and one more since steps are whole.
    longest_random_span = 1 + 6 / math.log(branching)
    return 0.8 * steps.size / span if span > longest_random_span else math.inf


def _by_distance(adjacency: csr_array, start: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes that can be reached from `start`, nearest first, and their distances in edges."""
    from scipy.sparse.csgraph import breadth_first_order

    nodes, parents = breadth_first_order(adjacency, start)
    place = np.empty(adjacency.shape[0], np.int64)
    place[nodes] = np.arange(nodes.size)
    # The nodes at one distance, a shell, are those whose parents lie in the shell before.
    # `ends` has the place in `nodes` at which each shell ends.
    parent_places, ends = place[parents[nodes[1:]]], [1]
    while ends[-1] < nodes.size:
        ends.append(1 + int(np.searchsorted(parent_places, ends[-1])))
    return nodes, np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0))


def _onward(weights: np.ndarray) -> float:
    """The mean number of further edges at the node that an edge leads to, given all `weights`."""
    return float(np.average(weights - 1, weights=weights))
