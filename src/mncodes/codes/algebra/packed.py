"""Up to 64 vectors of bits at once, each in a lane: bit j of word i is entry i of vector j."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.dense import Words
from mncodes.kernels.jit import kernel

LANES = 64
"""The bits of a machine word."""


def in_lanes(count: int) -> list[slice]:
    """Slices that cut a batch of `count` vectors into parts of at most 64."""
    return [slice(first, first + LANES) for first in range(0, count, LANES)]


def pack(batch: NDArray[np.uint8]) -> Words:
    """A word for each column of a batch of at most 64 rows. Row j goes into lane j."""
    words = np.zeros(batch.shape[1], np.uint64)
    # Contiguous and writable, as a kernel is compiled for one kind of array only.
    _pack(words, np.require(batch, np.uint8, ["C", "W"]))
    return words


def times(matrix: csr_array, words: Words) -> Words:
    """matrix·x (mod 2) for the x in each lane: a word for each row, from one for each column."""
    # Differences of a running sum, which unlike `reduceat` allow for empty rows.
    running = np.bitwise_xor.accumulate(np.append(np.uint64(0), words[matrix.indices]))
    return running[matrix.indptr[1:]] ^ running[matrix.indptr[:-1]]


def multiply_batch(matrix: csr_array, batch: NDArray[np.uint8]) -> NDArray[np.uint8]:
    """The batch of products matrix·x (mod 2), for each row x of `batch`.

    `multiply` in matrix.py gives the same. This one pays for 64 vectors at a time: it is several
    times faster on so many, but many times slower on one, and has to be compiled.
    """
    products = np.empty((len(batch), matrix.shape[0]), np.uint8)
    for part in in_lanes(len(batch)):
        unpack(times(matrix, pack(batch[part])), products[part])
    return products


def narrow(vectors: Words, products: np.uint64) -> None:
    """Change the vectors in the lanes, in place, to span only their sums that are orthogonal to w.

    The vector w is known by `products`, whose bit j is w·(the vector in lane j). The first vector
    with product 1 is added to all that have product 1, and so becomes zero itself.
    """
    first_lane = np.uint64(int(products) & -int(products))  # the lowest bit that is set
    vectors ^= np.where(vectors & first_lane, products, np.uint64(0))


@kernel
def _pack(words: Words, batch: NDArray[np.uint8]) -> None:
    """Write row j of `batch` into lane j of `words`, which start as zeros."""
    for lane in range(batch.shape[0]):
        for column in range(words.size):
            words[column] |= np.uint64(batch[lane, column]) << np.uint64(lane)


@kernel
def unpack(words: Words, batch: NDArray[np.uint8]) -> None:
    """Overwrite each row j of `batch`, which has at most 64, with lane j of `words`."""
    for lane in range(batch.shape[0]):
        for column in range(words.size):
            batch[lane, column] = (words[column] >> np.uint64(lane)) & np.uint64(1)
