"""Up to 64 words of bits at once: bit j of each integer belongs to the j-th word."""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.dense import Words
from mncodes.kernels.jit import kernel

LANES = 64


def in_lanes(count: int) -> list[slice]:
    return [slice(first, first + LANES) for first in range(0, count, LANES)]


def pack(batch: NDArray[np.uint8]) -> Words:
    words = np.zeros(batch.shape[1], np.uint64)
    _pack(words, np.require(batch, np.uint8, ["C", "W"]))
    return words


def times(matrix: csr_array, words: Words) -> Words:
    """matrix·word (mod 2)."""
    # Differences of a running sum, which unlike `reduceat` allow for empty rows.
    running = np.bitwise_xor.accumulate(np.append(np.uint64(0), words[matrix.indices]))
    return running[matrix.indptr[1:]] ^ running[matrix.indptr[:-1]]


def multiply_batch(matrix: csr_array, batch: NDArray[np.uint8]) -> NDArray[np.uint8]:
    products = np.empty((len(batch), matrix.shape[0]), np.uint8)
    for part in in_lanes(len(batch)):
        unpack(times(matrix, pack(batch[part])), products[part])
    return products


def narrow(vectors: Words, products: np.uint64) -> None:
    """Keep the combinations of these vectors whose product with some other one is zero."""
    lowest = np.uint64(int(products) & -int(products))
    vectors ^= np.where(vectors & lowest, products, np.uint64(0))


@kernel
def _pack(words: Words, batch: NDArray[np.uint8]) -> None:
    for lane in range(batch.shape[0]):
        for column in range(words.size):
            words[column] |= np.uint64(batch[lane, column]) << np.uint64(lane)


@kernel
def unpack(words: Words, batch: NDArray[np.uint8]) -> None:
    for lane in range(batch.shape[0]):
        for column in range(words.size):
            batch[lane, column] = words[column] >> np.uint64(lane) & np.uint64(1)
