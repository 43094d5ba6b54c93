"""Keeping each message bit's checks apart along the accumulator.

Flipping one message bit flips the accumulator between its checks. Where those lie close together
that is a light codeword, and such codewords make most of the error floor.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.drawing.graph import Edges, without_repeats

_DISTANCE = 24
_ROUNDS = 40


def spread(a: Edges, B: scipy.sparse.csr_array, rng: np.random.Generator) -> None:
    """Trade the bit ends of A's edges that lie too close. Every weight stays."""
    from scipy.sparse.csgraph import reverse_cuthill_mckee

    chained = B[:, np.bincount(B.indices, minlength=B.shape[1]) == 2]
    is_chained = np.diff(chained.indptr) > 0
    place = np.argsort(reverse_cuthill_mckee((chained @ chained.T).tocsr(), symmetric_mode=True))
    for link in np.unique(a.links[is_chained[a.checks]]):
        own = np.flatnonzero((a.links == link) & is_chained[a.checks])
        checks, bits = a.checks[own], a.bits[own]
        # A crowded chain has no room for the full distance.
        distance = min(_DISTANCE, is_chained.sum() // (8 * np.bincount(bits).max()))
        for _ in range(_ROUNDS if distance > 1 else 0):
            close = _too_close(bits, place[checks], distance)
            if not close.size:
                break
            traded = np.union1d(close, rng.integers(0, bits.size, close.size))
            bits[traded] = rng.permutation(bits[traded])
        a.bits[own] = without_repeats(checks, bits, rng)


def _too_close(bits: NDArray, places: NDArray, distance: int) -> NDArray[np.int64]:
    order = np.lexsort((places, bits))
    return order[1:][(np.diff(bits[order]) == 0) & (np.diff(places[order]) < distance)]
