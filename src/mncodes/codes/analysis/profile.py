"""The degree profile of a matrix: the ensemble of all codes with its row and column weights.

Weights alone would mix edges that play different parts, so edges are first sorted into edge types.
Nodes with equal numbers of edges of each type then make one kind.

A bit is *loose* if it has a single check, or only one that is not yet unsure, and that check is
then *unsure*: it can make no other bit certain. This spreads in rounds, which `Looseness` records.

A punctured bit is *copied* if a check holds only it and a sent bit of weight 1. It is then as good
as sent. That is how an ensemble with `sent` sends some of its message bits.
"""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.analysis.looseness import Looseness
from mncodes.ensemble.families import kind_of, linked_by_name
from mncodes.ensemble.kinds import NodeKind, Parts, Role
from mncodes.ensemble.protographs import message_bits

_BEYOND_CHANCE = 5
"""Standard deviations by which a correlation must differ from 0 to count as a pattern."""

_MOST_KINDS_OF_CHECK = 40
"""Edge types are not split beyond this, since each kind adds to the cost of a threshold."""

_FEW_COPIED = 0.1
"""The share of punctured bits up to which copies may only be there to start the decoding. `design`
places 0.05 of those at random."""

_ROUNDS_OF_A_TAIL = 3
"""Bits that come loose for so many rounds form a tail, as at the end of a coupled chain."""


def profile_of(loose: Looseness, hidden: int) -> tuple[Parts, bool]:
    """The ensemble with a matrix's weights, and whether the matrix has a pattern that it forgets.

    `loose` holds the matrix: edge e joins `loose.checks[e]` to `loose.bits[e]`. Its first `hidden`
    columns are punctured. `loose.bit_round` has an entry for each bit, and `check_round` for each
    check: the round in which it came loose or turned unsure, or 0. `loose.uncertain` lists the bits
    that no check makes certain. A few loose bits, such as an accumulator's end, have been given a
    second edge there, since an ensemble with any share of them is never exact.
    """
    checks, bits = loose.checks, loose.bits
    column_weight, row_weight = np.bincount(bits)[bits], np.bincount(checks)[checks]
    edge_types = _edge_types(loose, hidden, column_weight, row_weight)
    by_row = _sockets(checks, edge_types)
    by_column = _sockets(bits, edge_types, count=loose.bit_round.size)
    # Bits less checks. Raises an `InputError` unless the rate is above 0 and at most 1.
    N = message_bits(bits=len(by_column), checks=len(by_row), sent=len(by_column) - hidden)

    def kinds(role: Role, sockets: NDArray) -> list[NodeKind]:
        """One kind for each distinct row of a table from `_sockets`."""
        return [
            kind_of(role, nodes / N, {str(edge_type): n for edge_type, n in enumerate(edges)})
            for edges, nodes in sorted(Counter(map(tuple, sockets.tolist())).items())
        ]

    parts = linked_by_name(
        kinds("message", by_column[:hidden]) + kinds("noise", by_column[hidden:]),
        kinds("check", by_row),
    )
    forgets = _is_patterned(checks, edge_types, column_weight) or _is_patterned(
        bits, edge_types, row_weight
    )
    # In a random graph, looseness that spreads for many rounds leaves some bits never certain. If
    # it leaves none, the graph is ordered, like the end of a chain.
    has_tail = loose.check_round.max() >= _ROUNDS_OF_A_TAIL and not loose.uncertain.size
    return parts, bool(forgets or has_tail)


def _edge_types(
    loose: Looseness, hidden: int, column_weight: NDArray, row_weight: NDArray
) -> NDArray:
    """The type of each edge, numbered from 0. The weights are those of each edge's bit and check.

    Edges are kept apart by the round in which their check turned unsure, by whether their bit came
    loose in that same round, and by whether it is punctured. So are those of copied bits, and
    those of a weight of column that the rows do not meet at random, as in an accumulator.
    """
    checks, bits = loose.checks, loose.bits
    check_round = loose.check_round[checks]
    edge_types = _split_by(check_round, loose.bit_round[bits] == check_round)
    edge_types = _split_by(edge_types, bits < hidden)

    in_pair_with_sent = np.isin(
        checks, checks[(row_weight == 2) & (column_weight == 1) & (bits >= hidden)]
    )
    is_copying = in_pair_with_sent & (bits < hidden)
    copied = np.unique(bits[is_copying])
    # Mixed with other edges, the copies would fall at random: two on one bit, and none on the next.
    finer = _split_by(edge_types, is_copying)
    of_copied_bit = np.isin(bits, copied)
    if copied.size > _FEW_COPIED * hidden or _is_patterned(checks, finer, of_copied_bit):
        edge_types = _split_by(finer, of_copied_bit)

    for weight in np.unique(column_weight):
        has_weight = column_weight == weight
        if _is_patterned(checks, edge_types, has_weight):
            finer = _split_by(edge_types, has_weight)
            kinds_of_check = len(np.unique(_sockets(checks, finer), axis=0))
            if kinds_of_check <= _MOST_KINDS_OF_CHECK:
                edge_types = finer
    return edge_types


def _split_by(edge_types: NDArray, flag: NDArray) -> NDArray:
    """Each edge's type once every type is split in two by `flag`, numbered without gaps."""
    halves = 2 * edge_types + flag
    is_used = np.bincount(halves) > 0
    return (np.cumsum(is_used) - 1)[halves]


def _sockets(nodes: NDArray, edge_types: NDArray, count: int = 0) -> NDArray:
    """A table of how many edges each node (a row) has of each edge type (a column).

    `nodes` and `edge_types` have an entry for each edge. `count` is the number of nodes, needed if
    the last may have no edge.
    """
    table = np.zeros((count or nodes.max() + 1, edge_types.max() + 1), int)
    np.add.at(table, (nodes, edge_types), 1)
    return table


def _is_patterned(nodes: NDArray, edge_types: NDArray, values: NDArray) -> bool:
    """Whether the values on one node's edges are correlated, as they are not in a random graph.

    Each argument has an entry for each edge. A value counts by its deviation d from the mean of its
    edge type. At a node, (Σd)² − Σd² sums d·d' over all pairs of edges. At random those sums have
    mean 0, so their total is about as large as their norm. The 10⁻⁶ allows for rounding.
    """
    deviation = values - (np.bincount(edge_types, values) / np.bincount(edge_types))[edge_types]
    products = np.bincount(nodes, deviation) ** 2 - np.bincount(nodes, deviation**2)
    return bool(abs(products.sum()) > _BEYOND_CHANCE * np.linalg.norm(products) + 1e-6)
