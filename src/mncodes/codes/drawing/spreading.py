"""Keeping each message bit's checks apart along the accumulator.

Flipping one message bit flips the accumulator between its checks. Where those lie close together
that is a light codeword, and such codewords make most of the error floor.

So the edges that lie too close are shuffled with as many random others, until none is left.
"""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.algebra.row_order import rows_along_chains
from mncodes.codes.drawing.graph import Edges, without_repeats

_DISTANCE = 24
"""Rows of the accumulator between two checks of one bit: the sent bits that flip between them."""

_ROOM = 8
"""On a short accumulator the distance is at most the mean gap between a bit's checks over this, so
that most random places are far enough."""

_ROUNDS = 40
"""Of shuffling, at most. Each leaves only a fraction of the edges that were too close."""


def spread(a: Edges, B: scipy.sparse.csr_array, rng: np.random.Generator) -> None:
    """Moves each bit's checks apart, by trades in `a`, the edges of A. Changes `a.bits`."""
    # The accumulator is the rows that columns of weight 2 chain together.
    chained = B[:, np.bincount(B.indices, minlength=B.shape[1]) == 2]
    is_chained = np.diff(chained.indptr) > 0
    place = np.argsort(rows_along_chains(chained))
    for link in np.unique(a.links[is_chained[a.checks]]):
        own = np.flatnonzero((a.links == link) & is_chained[a.checks])
        checks, bits = a.checks[own], a.bits[own]
        distance = min(_DISTANCE, is_chained.sum() // (_ROOM * np.bincount(bits).max()))
        if distance > 1:
            _shuffle_apart(bits, place[checks], distance, rng)
        a.bits[own] = without_repeats(checks, bits, rng)


def _shuffle_apart(bits: NDArray, places: NDArray, distance: int, rng: np.random.Generator) -> None:
    """Permutes `bits` in place until no edge is `_too_close`, or the rounds run out."""
    for _ in range(_ROUNDS):
        close = _too_close(bits, places, distance)
        if not close.size:
            return
        traded = np.union1d(close, rng.integers(0, bits.size, close.size))
        bits[traded] = rng.permutation(bits[traded])


def _too_close(bits: NDArray, places: NDArray, distance: int) -> NDArray[np.int64]:
    """The edges that lie less than `distance` after another edge of the same bit.

    `bits` has each edge's bit, and `places` the place of its check along the accumulator.
    """
    order = np.lexsort((places, bits))
    return order[1:][(np.diff(bits[order]) == 0) & (np.diff(places[order]) < distance)]
