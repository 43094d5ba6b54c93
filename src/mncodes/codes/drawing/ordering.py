"""Ordering a drawn code's columns so that its message comes first.

A matrix file cannot say where the message lies, and is read with the message in the first columns
that allow it. A drawn code follows the same rule, so it and its file give a message one codeword.
Encoding is quick only if the last columns are nearly triangular, and so those are moved there.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.basics.seeding import stream
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.algebra.peeling import peel
from mncodes.codes.code import Code, is_quick_to_encode


def with_message_first(code: Code) -> Code:
    """The same graph as a systematic code. Its punctured bits stay in front of the sent ones."""
    if not is_quick_to_encode(code):
        hidden = code.A.shape[1]
        return _reordered(code, np.append(np.arange(hidden), hidden + _order_of_peeling(code.B)))
    if code.bias != 0.5 and not code.anatomy.has_free_punctured_bits:
        code = _with_punctured_bits_freed(code)
    anatomy = code.anatomy
    is_parity = np.ones(anatomy.size, bool)
    is_parity[: anatomy.reserved] = is_parity[anatomy.message] = False
    order = np.lexsort((is_parity, np.arange(anatomy.size) >= anatomy.hidden))
    ordered = _reordered(code, order)
    # Only a punctured bit that follows from the others can stand in front of a message bit.
    if not is_parity[order][: anatomy.reserved + code.message_bits].any():
        # The message fixes the codeword, so the encoder at hand gives what a new one would.
        vars(ordered)["_encoder"] = code._encoder.renumbered(order)
    return ordered


def _reordered(code: Code, order: NDArray[np.int64]) -> Code:
    graph, hidden = code.graph[:, order].sorted_indices(), code.A.shape[1]
    return replace(code, A=graph[:, :hidden], B=graph[:, hidden:], systematic=True)


def _order_of_peeling(B: csr_array) -> NDArray[np.int64]:
    """B's columns as peeling defers them, and then those that it gives. It needs no elimination.

    The last that are deferred are parity bits too, and leave the smallest dense core.
    """
    rows, given = peel(B)
    met = B[rows].indices
    turn = np.full(B.shape[1], met.size)
    np.minimum.at(turn, met, np.arange(met.size))
    turn[given] = met.size + 1
    return np.argsort(turn, kind="stable")


def _with_punctured_bits_freed(code: Code) -> Code:
    """The code with an entry added to B for each unit of rank that it lacks, as in an MN code.

    Otherwise a few punctured bits would follow from the rest, and could not carry a biased message.
    An entry raises the rank if its row is in a sum of rows that vanishes, and its column is free.
    """
    B, added = code.B, 0
    while (system := SparseSystem(B)).rank < B.shape[0]:
        in_a_sum = SparseSystem(B.T.tocsr()).null_vectors(stream(0, "rank"))
        column = system.free_columns[:1]
        has_column = B[:, column].toarray().ravel() > 0
        row = np.flatnonzero((in_a_sum != 0) & ~has_column)[:1]
        if not row.size:
            break
        B, added = B + from_entries(row, column, B.shape), added + 1
    return replace(code, B=B, toggled_entries=added)
