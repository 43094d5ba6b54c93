"""Renumbering a long code, so that its decoder seldom waits for memory.

A bit of weight 2 is a *link* between its two checks, and links join the checks into chains.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.algebra.row_order import rows_along_chains


def along_chains(matrix: scipy.sparse.csr_array) -> tuple[NDArray, NDArray] | None:
    """The rows of a parity-check matrix in their order along the chains, and its bits to match.

    The links come last, and are read in sequence; the other bits lie together in far less room.
    None if fewer than a third of the bits are links, since little would be gained.
    """
    is_link = np.bincount(matrix.indices, minlength=matrix.shape[1]) == 2
    if 3 * is_link.sum() < is_link.size:
        return None
    rows = rows_along_chains(matrix[:, is_link])
    # Sort the bits by when a sweep through these rows last meets them.
    met = matrix[rows].indices
    last_met = np.zeros(matrix.shape[1], np.int64)
    last_met[met] = np.arange(met.size)
    last_met[is_link] += met.size  # after all other bits
    return rows, np.argsort(last_met, kind="stable")
