"""Recognising a lift of a protograph, in whatever order its rows and columns stand.

Nodes are split into classes by how many neighbours they have in each class, again and again. In a
lift that soon ends with a few large classes. In any other matrix it ends with single nodes.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.basics.seeding import stream
from mncodes.ensemble.families import kind_of, linked_by_name
from mncodes.ensemble.kinds import Parts
from mncodes.ensemble.protographs import message_bits, role_of

_MOST_CLASSES = 200
_SMALLEST_CLASS = 4


def protograph_of(graph: csr_array, hidden: int, flaws: int = 0) -> Parts | None:
    """None unless the graph is a lift, but for so many rows and so many columns with `flaws`."""
    by_bit = graph.T.tocsr()
    checks, classes = np.zeros(graph.shape[0], np.int64), 0
    bits = np.unique(np.arange(graph.shape[1]) >= hidden, return_inverse=True)[1]
    while classes < (classes := checks.max() + bits.max() + 2):
        if (split := _split(graph, checks, bits, flaws)) is None:
            return None
        checks, of_checks = split
        if (split := _split(by_bit, bits, checks, flaws)) is None:
            return None
        bits, of_bits = split
    if not np.array_equal(of_checks > 0, of_bits.T > 0):
        return None
    size = message_bits(bits.size, checks.size, bits.size - hidden)
    is_hidden = np.bincount(bits[:hidden], minlength=len(of_bits)) > 0
    return linked_by_name(
        [
            kind_of(role_of(is_hidden[j]), n / size, {f"{i},{j}": e for i, e in enumerate(edges)})
            for j, (n, edges) in enumerate(zip(np.bincount(bits), of_bits.tolist(), strict=True))
        ],
        [
            kind_of("check", n / size, {f"{i},{j}": e for j, e in enumerate(edges)})
            for i, (n, edges) in enumerate(
                zip(np.bincount(checks), of_checks.tolist(), strict=True)
            )
        ],
    )


def _split(
    graph: csr_array, own: NDArray, others: NDArray, flaws: int
) -> tuple[NDArray, NDArray] | None:
    """Each row's finer class, in the order of the old ones, and the edges of each class."""
    # Sums of random numbers tell the neighbourhoods apart, below the old class in the high bits.
    marks = stream(0, "classes").integers(0, 2**36, others.max() + 1)
    keys = own * 2**52 + graph @ marks[others] % 2**52
    _, example, found, sizes = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    is_common = sizes >= max(_SMALLEST_CLASS, flaws // 2)
    flawed, example = np.flatnonzero(~is_common[found]), example[is_common]
    if flawed.size > flaws or not 0 < example.size <= _MOST_CLASSES:
        return None
    membership = csr_array((np.ones(others.size, int), (np.arange(others.size), others)))
    edges, classes = (graph[example] @ membership).toarray(), (np.cumsum(is_common) - 1)[found]
    for row, counts in zip(flawed, (graph[flawed] @ membership).toarray(), strict=True):
        distance = np.where(own[example] == own[row], np.abs(edges - counts).sum(axis=1), np.inf)
        classes[row] = distance.argmin()
    return classes, edges
