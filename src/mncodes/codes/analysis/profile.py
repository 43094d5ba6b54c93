"""The degree profile of a matrix: all codes with its weights."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.analysis.looseness import Looseness
from mncodes.ensemble.families import kind_of, linked_by_name
from mncodes.ensemble.kinds import NodeKind, Parts, Role
from mncodes.ensemble.protographs import message_bits

_BEYOND_CHANCE = 5
"""Standard deviations."""

_MOST_KINDS_OF_CHECK = 40
_ROUNDS_OF_A_TAIL = 3


def profile_of(loose: Looseness, hidden: int) -> tuple[Parts, bool]:
    """Also whether the matrix has a pattern that the profile forgets.

    Edges are kept apart by whether their bit is hidden or loose, and their check unsure. So are
    those of a weight of column that the rows do not meet at random, as in an accumulator.
    """
    checks, bits = loose.checks, loose.bits
    is_own = loose.bit_round[bits] == loose.check_round[checks]
    edge_types = _numbered(4 * loose.check_round[checks] + 2 * is_own + (bits < hidden))
    column_weight, row_weight = np.bincount(bits)[bits], np.bincount(checks)[checks]
    for weight in np.unique(column_weight):
        if _is_patterned(checks, edge_types, column_weight == weight):
            finer = _numbered(2 * edge_types + (column_weight == weight))
            if len(np.unique(_sockets(checks, finer), axis=0)) <= _MOST_KINDS_OF_CHECK:
                edge_types = finer
    by_row, by_column = (
        _sockets(checks, edge_types),
        _sockets(bits, edge_types, loose.bit_round.size),
    )
    size = message_bits(len(by_column), len(by_row), len(by_column) - hidden)

    def kinds(role: Role, nodes: NDArray) -> list[NodeKind]:
        return [
            kind_of(role, n / size, {str(edge_type): count for edge_type, count in enumerate(own)})
            for own, n in sorted(Counter(map(tuple, nodes.tolist())).items())
        ]

    parts = linked_by_name(
        kinds("message", by_column[:hidden]) + kinds("noise", by_column[hidden:]),
        kinds("check", by_row),
    )
    forgets = _is_patterned(checks, edge_types, column_weight) or _is_patterned(
        bits, edge_types, row_weight
    )
    # At random, bits that come loose round after round would leave some uncertain.
    has_tail = loose.check_round.max() >= _ROUNDS_OF_A_TAIL and not loose.uncertain.size
    return parts, bool(forgets or has_tail)


def _numbered(labels: NDArray) -> NDArray:
    return np.unique(labels, return_inverse=True)[1]


def _sockets(nodes: NDArray, edge_types: NDArray, count: int = 0) -> NDArray:
    table = np.zeros((count or nodes.max() + 1, edge_types.max() + 1), int)
    np.add.at(table, (nodes, edge_types), 1)
    return table


def _is_patterned(nodes: NDArray, edge_types: NDArray, values: NDArray) -> bool:
    """Whether the values on one node's edges are correlated, as they are not in a random graph."""
    deviation = values - (np.bincount(edge_types, values) / np.bincount(edge_types))[edge_types]
    products = np.bincount(nodes, deviation) ** 2 - np.bincount(nodes, deviation**2)
    return bool(abs(products.sum()) > _BEYOND_CHANCE * np.linalg.norm(products) + 1e-6)
