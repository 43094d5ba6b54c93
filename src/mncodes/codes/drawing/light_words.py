"""Trading the ends of A's edges so that messages of one or two ones get heavier codewords.

A short code has no room to avoid all cycles, and some of those that remain are light codewords. A
decoder that finds one is wrong without knowing it.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.dense import Words
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.drawing.graph import Edges
from mncodes.kernels.jit import kernel

_LIGHT = 14
"""Codewords of this weight or more are left alone."""
_DANGER = 0.25
"""To the power of its weight: about how likely noise is to favour a codeword."""
_TRADES = 2000
_LARGEST = 4 * 10**7
"""Rows times columns. A larger matrix has room enough for its cycles to be opened."""


def remove_light_words(a: Edges, B: csr_array, hidden: int, rng: np.random.Generator) -> None:
    # A row that only repeats a bit adds 1 to its codeword, wherever it stands.
    is_unsure = B @ (np.bincount(B.indices) == 1).astype(int) == np.diff(B.indptr)
    is_repeat = is_unsure & (np.bincount(a.checks, minlength=B.shape[0]) == 1)
    if (~is_repeat).sum() * hidden > _LARGEST or is_repeat.all():
        return
    repeats = np.bincount(a.bits[is_repeat[a.checks]], minlength=hidden + 1)
    edges, rows = np.flatnonzero(~is_repeat[a.checks]), np.flatnonzero(~is_repeat)
    others = Edges(np.searchsorted(rows, a.checks[edges]), a.bits[edges], a.links[edges])
    _trade(others, _words_of_rows(B[rows]), repeats, rng)
    a.checks[edges] = rows[others.checks]


def _words_of_rows(B: csr_array) -> Words:
    """What a one in each row adds to a codeword. The accumulator, which is dense, comes first."""
    rows = B.shape[0]
    system = SparseSystem(B[:, np.unique(B.indices)[::-1]])
    bits = system.solve(np.eye(rows, dtype=np.uint8), np.zeros((rows, 0), np.uint8))
    return np.packbits(np.pad(bits, ((0, 0), (0, -rows % 64))), axis=1).view(np.uint64)


def _trade(a: Edges, of_row: Words, repeats: NDArray, rng: np.random.Generator) -> None:
    # The last word is that of the message 0.
    words = np.zeros((repeats.size, of_row.shape[1]), np.uint64)
    np.bitwise_xor.at(words, a.bits, of_row[a.checks])
    dangers = np.zeros(repeats.size)
    for bit in np.unique(a.bits):
        dangers[bit] = _danger(words, repeats, bit)
    for _ in range(_TRADES):
        if not dangers.any():
            return
        culprit = rng.choice(dangers.size, p=dangers / dangers.sum())
        edge = rng.choice(np.flatnonzero(a.bits == culprit))
        other = rng.choice(np.flatnonzero(a.links == a.links[edge]))
        pair, checks = a.bits[[edge, other]], a.checks[[edge, other]]
        dangers[pair] = before = [_danger(words, repeats, bit) for bit in pair]
        if pair[0] == pair[1] or np.isin(a.checks[np.isin(a.bits, pair)], checks).sum() > 2:
            continue  # an edge would repeat
        change = of_row[checks[0]] ^ of_row[checks[1]]
        words[pair] ^= change
        after = [_danger(words, repeats, bit) for bit in pair]
        if sum(after) < sum(before):
            a.checks[[edge, other]], dangers[pair] = checks[::-1], after
        else:
            words[pair] ^= change


@kernel
def _danger(words: Words, repeats: NDArray, bit: int) -> float:
    """Of this bit's codeword, and of its sum with any other's."""
    total = 0.0
    for other in range(words.shape[0]):
        weight = repeats[bit] + repeats[other]
        for place in range(words.shape[1]):
            differing = words[bit, place] ^ words[other, place]
            while differing:
                differing &= differing - np.uint64(1)  # drops its lowest one
                weight += 1
            if weight >= _LIGHT:
                break
        if weight < _LIGHT and other != bit:
            total += _DANGER**weight
    return total
