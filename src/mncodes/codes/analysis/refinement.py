"""Recognising a lift of a protograph, in whatever order its rows and columns stand.

A *protograph* is a small graph. In a *lift* of it, each node has become a class of many, and every
node of a class has the same number of edges into each other class.

Nodes are split into classes by how many neighbours they have in each class, again and again. In a
lift that soon ends with a few large classes. In any other matrix it ends with single nodes.
This is known as colour refinement.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.basics.seeding import stream
from mncodes.ensemble.families import kind_of, linked_by_name
from mncodes.ensemble.kinds import Parts
from mncodes.ensemble.protographs import message_bits, role_of

_MOST_CLASSES = 200
"""Of checks, and of bits. With more, the matrix is taken for no lift."""

_SMALLEST_CLASS = 4
"""Nodes. Fewer that are alike are flaws, and no class."""

_MARK_BITS, _SUM_BITS = 36, 52
"""A row's sum of up to 2¹⁶ marks fits into the low 52 bits of a key, and its class above them."""


def protograph_of(graph: csr_array, hidden: int, flaws: int = 0) -> Parts | None:
    """The ensemble of the protograph of which `graph` is a lift, or None if it is no lift.

    The first `hidden` columns are punctured. Up to `flaws` rows, and as many columns, may fit no
    class; each is counted to the nearest.
    """
    by_bit = graph.T.tocsr()
    # At first all checks are one class, and the bits are either punctured or sent.
    check_class = np.zeros(graph.shape[0], np.int64)
    bit_class = np.unique(np.arange(graph.shape[1]) >= hidden, return_inverse=True)[1]
    classes_before = 0
    while (classes := (check_class.max() + 1) + (bit_class.max() + 1)) > classes_before:
        classes_before = classes
        if (split := _split(graph, check_class, bit_class, flaws)) is None:
            return None
        check_class, check_edges = split
        if (split := _split(by_bit, bit_class, check_class, flaws)) is None:
            return None
        bit_class, bit_edges = split
    # With flaws, the two sides may disagree on which classes are joined.
    if not np.array_equal(check_edges > 0, bit_edges.T > 0):
        return None
    # Bits less checks. Raises an `InputError` unless the rate is above 0 and at most 1.
    N = message_bits(bits=bit_class.size, checks=check_class.size, sent=bit_class.size - hidden)
    is_hidden = np.bincount(bit_class[:hidden], minlength=len(bit_edges)) > 0
    bit_shares, check_shares = np.bincount(bit_class) / N, np.bincount(check_class) / N
    # The edge type "i,j" joins checks of class i to bits of class j.
    bit_kinds = [
        kind_of(role_of(is_hidden[j]), share, {f"{i},{j}": n for i, n in enumerate(edges)})
        for j, (share, edges) in enumerate(zip(bit_shares, bit_edges.tolist(), strict=True))
    ]
    check_kinds = [
        kind_of("check", share, {f"{i},{j}": n for j, n in enumerate(edges)})
        for i, (share, edges) in enumerate(zip(check_shares, check_edges.tolist(), strict=True))
    ]
    return linked_by_name(bit_kinds, check_kinds)


def _split(
    graph: csr_array, row_class: NDArray, column_class: NDArray, flaws: int
) -> tuple[NDArray, NDArray] | None:
    """Each row's finer class, and a table of a row's edges, by its class and the columns' class.

    `row_class` and `column_class` are the classes so far. Rows stay together if they have equally
    many edges into each class of column. None if that leaves too many classes, or more than `flaws`
    rows that fit none.
    """
    # Each class of column gets a random mark, so that a row's sum of marks tells its neighbourhood.
    marks = stream(0, "classes").integers(0, 2**_MARK_BITS, column_class.max() + 1)
    keys = row_class * 2**_SUM_BITS + (graph @ marks[column_class]) % 2**_SUM_BITS
    _, example, found, sizes = np.unique(
        keys, return_index=True, return_inverse=True, return_counts=True
    )
    # Flaws can be alike too, so a class must also have half as many rows as there may be flaws.
    is_common = sizes >= max(_SMALLEST_CLASS, flaws // 2)
    flawed, example = np.flatnonzero(~is_common[found]), example[is_common]
    if flawed.size > flaws or not 0 < example.size <= _MOST_CLASSES:
        return None
    membership = csr_array(
        (np.ones(column_class.size, int), (np.arange(column_class.size), column_class))
    )
    edges, classes = (graph[example] @ membership).toarray(), (np.cumsum(is_common) - 1)[found]
    # A flawed row joins the part of its old class whose edges differ least from its own.
    for row, counts in zip(flawed, (graph[flawed] @ membership).toarray(), strict=True):
        distance = np.where(
            row_class[example] == row_class[row], np.abs(edges - counts).sum(axis=1), np.inf
        )
        classes[row] = distance.argmin()
    return classes, edges
