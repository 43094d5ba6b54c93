"""Ordering a drawn code's columns so that its message comes first.

A matrix file cannot say where the message lies, and is read with the message in the first columns
that allow it. A drawn code follows the same rule, so it and its file give a message one codeword.
Encoding is quick only if the last columns are nearly triangular, and so those are moved there.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.algebra.peeling import peel
from mncodes.codes.code import Code, is_quick_to_encode


def with_message_first(code: Code) -> Code:
    """The same graph as a systematic code. Its punctured bits stay in front of the sent ones."""
    hidden, bits = code.A.shape[1], code.graph.shape[1]
    comes_late = np.ones(bits, bool)
    comes_late[: code.anatomy.reserved] = False
    comes_late[code.carriers if is_quick_to_encode(code) else _likely_carriers(code)] = False
    order = np.lexsort((comes_late, np.arange(bits) >= hidden))
    graph = code.graph[:, order].sorted_indices()
    return replace(code, A=graph[:, :hidden], B=graph[:, hidden:], systematic=True)


def _likely_carriers(code: Code) -> NDArray[np.int64]:
    """The punctured columns, and the sent ones that peeling does not give. It needs no encoder."""
    return np.delete(np.arange(code.graph.shape[1]), code.A.shape[1] + peel(code.B)[1])
