"""Renumbering a long code, so that its decoder seldom waits for memory."""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray


def along_chains(matrix: scipy.sparse.csr_array) -> tuple[NDArray, NDArray] | None:
    """Rows in the order in which bits of weight 2 chain them, and bits as those rows meet them.

    The chained bits are then read in sequence, and the others lie together in far less room.
    None if few bits have weight 2.
    """
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    is_link = np.bincount(matrix.indices, minlength=matrix.shape[1]) == 2
    if 3 * is_link.sum() < is_link.size:
        return None
    one, other = matrix[:, is_link].tocsc().indices.reshape(-1, 2).T
    ends = (np.concatenate([one, other]), np.concatenate([other, one]))
    chains = scipy.sparse.csr_array((np.ones(ends[0].size, bool), ends), (matrix.shape[0],) * 2)
    rows = reverse_cuthill_mckee(chains, symmetric_mode=True)
    met = matrix[rows].indices
    last_met = np.zeros(matrix.shape[1], np.int64)
    last_met[met] = np.arange(met.size)
    return rows, np.argsort(last_met + is_link * met.size, kind="stable")
