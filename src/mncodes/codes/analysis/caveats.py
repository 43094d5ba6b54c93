"""Why a code may fail where its ensemble's threshold says that it should not."""

import math
from weakref import WeakKeyDictionary

import numpy as np
from scipy.sparse import csr_array

from mncodes.codes.code import Code

_LONG_SECTION, _LONG_SECTION_OF_PAIRS = 4000, 20_000
"""In checks. Well below their spinodals, chains of (3,6,3) lost frames with 1600 and none with
6400. Those of (2,4,2), whose rows of two bits amplify a wrong start, lost some with 10,000
and none with 40,000."""

_LEAST_SECTION = 10
"""Below this a graph is a thread, as for C = 1, and no chain of codes."""

NOTABLE_REDUNDANCY = 0.005

_TOY = 100
"""Bits. Nobody expects a shorter code to follow a threshold."""

_NEGLIGIBLE = 1e-6

_NOTES_ON_GRAPHS: WeakKeyDictionary[Code, list[str]] = WeakKeyDictionary()
"""They take seconds for a long code, and are the same at every noise level."""


def why_frames_fail(code: Code, bias: float) -> list[str]:
    anatomy, notes = code.anatomy, mirror_notes(code, bias)
    # For an MN code that cannot start at all, the lack of a spinodal says so.
    is_all_stuck = anatomy.is_mn and anatomy.stuck.size == anatomy.hidden
    if bias == 0.5 and anatomy.stuck.size and not is_all_stuck:
        notes.append(
            f"{anatomy.stuck.size:,} punctured bits stay unknown at any noise, and count as errors"
        )
    if code not in _NOTES_ON_GRAPHS:
        _NOTES_ON_GRAPHS[code] = _graph_notes(code)
    return notes + _NOTES_ON_GRAPHS[code]


def _graph_notes(code: Code) -> list[str]:
    anatomy, notes = code.anatomy, pieces_notes(code)
    if anatomy.size > _TOY and not anatomy.can_be_exact:
        notes.append("columns of weight 0 or 1 leave some bits unsure, so frames fail at any noise")
    repeats = np.count_nonzero(np.diff(code.graph.indptr)[repeated_rows(code.graph)])
    if repeats > NOTABLE_REDUNDANCY * code.graph.shape[0]:
        notes.append(f"{repeats:,} checks repeat others, so the decoder overrates what they say")
    has_pairs = np.median(np.diff(code.A.indptr)) == 2
    section = _checks_a_section(code.graph)
    if _LEAST_SECTION < section < (_LONG_SECTION_OF_PAIRS if has_pairs else _LONG_SECTION):
        notes.append(
            f"this is a chain whose sections are too short, about {section:.0f} checks for each "
            "step of the wave; it can stall or settle on a mirror well below the spinodal"
        )
    return notes


def mirror_notes(code: Code, bias: float) -> list[str]:
    # A bias makes one of two messages the likelier, and the more so the more they differ.
    doubt = 2 * math.sqrt(bias * (1 - bias))
    return [
        f"{bits.size:,} punctured bits can be complemented without changing a sent one (a partial "
        "mirror), so no decoder can tell which message was sent"
        for bits in code.anatomy.mirrors_of("partial")
        if doubt**bits.size > _NEGLIGIBLE
    ][:1]


def bias_notes(code: Code, bias: float) -> list[str]:
    hidden = code.anatomy.free_hidden.size
    if (
        bias == 0.5
        or (biased := np.count_nonzero(code.message_biases(bias) == bias)) > 0.99 * hidden
    ):
        return []
    return [
        f"the encoder can give the bias to only {biased:,} of the {hidden:,} punctured bits, but a "
        "threshold assumes that all have it; the real code carries more, and bears less noise"
    ]


def pieces_notes(code: Code) -> list[str]:
    from scipy.sparse.csgraph import connected_components

    checks, bits = code.graph.shape
    piece = connected_components(_adjacency(code.graph), connection="strong")[1]
    largest = np.bincount(piece[checks:]).max()
    note = f"the matrix falls apart into separate short codes, of at most {largest:,} bits"
    return [note] if bits > _TOY and largest < min(bits / 3, 10 * _TOY) else []


def _adjacency(graph: csr_array) -> csr_array:
    """Of the checks, and then the bits."""
    by_bit, (checks, bits) = graph.T.tocsr(), graph.shape
    neighbours = np.append(graph.indices + checks, by_bit.indices)
    starts = np.append(graph.indptr, by_bit.indptr[1:] + graph.nnz)
    return csr_array((np.ones(neighbours.size), neighbours, starts), (checks + bits,) * 2)


def repeated_rows(graph: csr_array) -> np.ndarray:
    """Those that are empty, or equal to an earlier one."""
    marks = np.random.default_rng(0).integers(1, 2**63, graph.shape[1], np.uint64)
    first = np.unique(np.append(np.uint64(0), graph @ marks), return_index=True)[1]
    return np.delete(np.arange(graph.shape[0]), first[first > 0] - 1)


def _checks_a_section(graph: csr_array) -> float:
    """The checks that each step along a chain reaches; infinite for a graph that is no chain."""
    rows, columns = np.diff(graph.indptr), np.bincount(graph.indices)
    if not graph.nnz or (branching := _onward(rows) * _onward(columns)) <= 1:
        return math.inf
    both, start = _adjacency(graph), int(rows.argmax())
    for _ in range(2):  # the first search finds an end of the chain
        nodes, distances = _by_distance(both, start)
        start, steps = int(nodes[nodes < rows.size][-1]), distances[nodes < rows.size] / 2
    span = float(np.ptp(np.quantile(steps, [0.1, 0.9])))
    # In a random graph the search grows like a logistic curve, over 4.4/ln(branching) steps.
    return 0.8 * steps.size / span if span > 1 + 6 / math.log(branching) else math.inf


def _by_distance(adjacency: csr_array, start: int) -> tuple[np.ndarray, np.ndarray]:
    """The nodes that can be reached, nearest first, and their distances."""
    from scipy.sparse.csgraph import breadth_first_order

    nodes, parents = breadth_first_order(adjacency, start)
    place = np.empty(adjacency.shape[0], np.int64)
    place[nodes] = np.arange(nodes.size)
    # Each shell is the nodes whose parents lie in the shells before.
    parent_places, ends = place[parents[nodes[1:]]], [1]
    while ends[-1] < nodes.size:
        ends.append(1 + int(np.searchsorted(parent_places, ends[-1])))
    return nodes, np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0))


def _onward(weights: np.ndarray) -> float:
    """The mean number of further edges at the node that an edge leads to."""
    return float(np.average(weights - 1, weights=weights))
