"""The order of a matrix's rows along the chains that its columns of weight 2 make of them.

It is a breadth-first search, reversed as by Cuthill and McKee. Ties go by the rows' numbers.
scipy's routine leaves them to an unstable sort, whose result depends on the processor.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.peeling import structure
from mncodes.kernels.jit import kernel


def rows_along_chains(links: csr_array) -> NDArray[np.int64]:
    """All rows of `links`, whose columns have weight 2. A chain's are listed from end to end."""
    rows = links.shape[0]
    one, other = links.tocsc().indices.reshape(-1, 2).T
    ends = (np.concatenate([one, other]), np.concatenate([other, one]))
    neighbours = csr_array((np.ones(ends[0].size, bool), ends), (rows, rows))
    # The ends of a chain have the fewest neighbours, so the search starts there.
    starts = np.argsort(np.diff(neighbours.indptr), kind="stable")
    order = np.empty(rows, np.int64)
    _search(*structure(neighbours), starts, np.zeros(rows, np.bool_), order)
    return order[::-1]


@kernel
def _search(
    first: NDArray, neighbours: NDArray, starts: NDArray, is_listed: NDArray, order: NDArray
) -> None:
    """Fills `order`, breadth first from each of `starts` in turn. `is_listed` begins as False."""
    listed = visited = 0
    for start in starts:
        if is_listed[start]:
            continue
        order[listed], is_listed[start] = start, True
        listed += 1
        while visited < listed:
            row = order[visited]
            visited += 1
            for place in range(first[row], first[row + 1]):
                neighbour = neighbours[place]
                if not is_listed[neighbour]:
                    order[listed], is_listed[neighbour] = neighbour, True
                    listed += 1
