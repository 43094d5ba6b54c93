"""The entropy of a message given the received word, exactly, in bits. No start and no ansatz."""

from typing import Any

import numpy as np
import scipy.sparse
from numba import types
from numba.extending import intrinsic
from numpy.typing import NDArray
from scipy.special import logsumexp
from scipy.stats import binom

from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.code import Code
from mncodes.kernels.jit import kernel

_WORD = 64
"""The longest codeword that can be enumerated."""

_INNER_BITS = 11
_NEGLIGIBLE = 1e-4
"""The chance of so many flips that they are left out of the average."""


def entropy_after_erasures(code: Code, erased: NDArray[np.bool_]) -> int:
    """All messages that fit are equally likely, so this is the nullity of the unknown columns."""
    unknown = scipy.sparse.hstack([code.A[:, code.anatomy.free_hidden], code.B[:, erased]], "csr")
    return unknown.shape[1] - SparseSystem(unknown).rank


def entropy_after_flips(code: Code, order: NDArray, flip_rates: NDArray) -> NDArray[np.float64]:
    """−log₂ P(true message | received word) at each flip rate, by a sum over all messages.

    The channel flips the first bits of `order`. Their number is averaged over exactly, so that one
    enumeration for each number serves every flip rate.
    """
    M, places = code.codeword_bits, np.uint64(1) << np.arange(_WORD, dtype=np.uint64)
    generators = code.encode(np.eye(code.message_bits)).astype(np.uint64) @ places[:M]
    log_odds = np.log(flip_rates / (1 - flip_rates))
    flips = np.arange(int(binom.isf(_NEGLIGIBLE, M, flip_rates.max())) + 1)
    surprise = np.empty((flips.size, flip_rates.size))
    for count in flips:
        # The code is linear, so the true message may as well be zero.
        at_distance = _distances(generators, places[order[:count]].sum(dtype=np.uint64))
        further = np.arange(_WORD + 1) - count
        surprise[count] = logsumexp(np.outer(log_odds, further), axis=1, b=at_distance)
    chances = binom.pmf(flips[:, None], M, flip_rates)
    return (chances * surprise).sum(axis=0) / chances.sum(axis=0) / np.log(2)


@intrinsic
def _ones_in(typing_context: Any, word: Any) -> Any:
    return types.uint64(types.uint64), lambda _, builder, __, words: builder.ctpop(words[0])


def _distances(generators: NDArray[np.uint64], received: np.uint64) -> NDArray[np.int64]:
    """How many messages have their codeword at each distance from the received word."""
    table = np.zeros(1, np.uint64)
    for generator in generators[:_INNER_BITS]:
        table = np.concatenate([table, table ^ generator])
    # Counting is the slow step, so two distances share one count.
    pairs, pair_counts = np.empty(table.size // 2, np.uint16), np.zeros((_WORD + 1) ** 2, np.uint32)
    _count_pairs(table, generators[_INNER_BITS:], received, pairs, pair_counts)
    counts = pair_counts.reshape(_WORD + 1, _WORD + 1).astype(np.int64)
    return counts.sum(axis=0) + counts.sum(axis=1)


@kernel
def _count_pairs(
    table: NDArray, outer: NDArray, received: np.uint64, pairs: NDArray, pair_counts: NDArray
) -> None:
    """`table` has the codewords of the inner message bits, `outer` the generators of the rest."""
    first, second, stride = table[: pairs.size], table[pairs.size :], np.uint64(_WORD + 1)
    for step in range(1, (1 << outer.size) + 1):
        for i in range(pairs.size):
            pairs[i] = _ones_in(first[i] ^ received) * stride + _ones_in(second[i] ^ received)
        for pair in pairs:
            pair_counts[pair] += 1
        # A Gray code: each step changes the message bit of the step's lowest one.
        lowest = 0
        while not step >> lowest & 1:
            lowest += 1
        if lowest < outer.size:
            received ^= outer[lowest]
