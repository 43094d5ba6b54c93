"""Trading the ends of A's edges so that messages of one or two ones get heavier codewords.

A short code has no room to avoid all cycles, and some of those that remain are light codewords. A
decoder that finds one is wrong without knowing it.

The *danger* of a message bit is Σ 0.25^weight over the light codewords of the messages that have a
one there, and at most one other. A bit is picked in proportion to its danger, one of its edges is
traded with a random other, and the trade is kept if it lowers the danger of the two bits. That
other is one which closes few cycles of four edges, since those would undo the gain.

Codewords are held as `Words`: one row each, with 64 sent bits to an integer.
"""

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.dense import Words
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.drawing.graph import Edges
from mncodes.kernels.jit import kernel

_LIGHT = 14
"""Codewords of this weight or more are left alone: their danger is below 10⁻⁸."""
_DANGER = 0.25
"""To the power of its weight: about how likely noise is to favour a codeword."""
_TRADES = 2000
"""The most that are tried, which bounds the time."""
_ONE_PARTNER_IN = 10
"""Of so many edges, one at least is fit to trade with, however many cycles it closes."""
_LARGEST = 4 * 10**7
"""Rows times columns. A larger matrix has room enough for its cycles to be opened."""


def remove_light_words(a: Edges, B: csr_array, hidden: int, rng: np.random.Generator) -> None:
    """Makes light codewords heavier, by trades in `a`. Changes `a.checks`.

    `a` holds A's edges, between `hidden` columns and the rows of `B`.
    """
    # A row whose sent bit merely copies one message bit adds 1 to that bit's codeword, wherever it
    # stands, so it is only counted. All its columns in B must have weight 1: the end of an
    # accumulator has one such column too, but its other sent bit ties it to the next row.
    stands_alone = B @ (np.bincount(B.indices) == 1).astype(int) == np.diff(B.indptr)
    is_copy = stands_alone & (np.bincount(a.checks, minlength=B.shape[0]) == 1)
    if (~is_copy).sum() * hidden > _LARGEST or is_copy.all():
        return
    copies = np.bincount(a.bits[is_copy[a.checks]], minlength=hidden + 1)
    edges, rows = np.flatnonzero(~is_copy[a.checks]), np.flatnonzero(~is_copy)
    others = Edges(np.searchsorted(rows, a.checks[edges]), a.bits[edges], a.links[edges])
    _trade(others, _words_of_rows(B[rows]), copies, rng)
    a.checks[edges] = rows[others.checks]


def _words_of_rows(B: csr_array) -> Words:
    """For each row r, the sent bits t that solve B·t = (1 in row r, 0 elsewhere).

    A message bit's codeword is the sum of these over its checks. Empty columns of B are dropped,
    and the rest reversed. The accumulator, where most ones are, then comes first, so that `_danger`
    can stop early.
    """
    rows = B.shape[0]
    system = SparseSystem(B[:, np.unique(B.indices)[::-1]])
    # Each row of the identity is one right side. B is invertible, so no unknown is free, and
    # the table of values for free unknowns has no columns.
    bits = system.solve(np.eye(rows, dtype=np.uint8), np.zeros((rows, 0), np.uint8))
    return np.packbits(np.pad(bits, ((0, 0), (0, -rows % 64))), axis=1).view(np.uint64)


def _trade(a: Edges, of_row: Words, copies: NDArray, rng: np.random.Generator) -> None:
    """Tries random trades in `a`, and keeps those that lower the danger. Changes `a.checks`.

    `of_row` comes from `_words_of_rows`. `copies` counts, for each message bit, the sent bits that
    copy it and are left out of `a`. It ends with an extra 0, for the message of no ones.
    """
    # The codeword of each message with a single one, and last that of the message of no ones.
    words = np.zeros((copies.size, of_row.shape[1]), np.uint64)
    np.bitwise_xor.at(words, a.bits, of_row[a.checks])
    dangers = np.zeros(copies.size)
    for bit in np.unique(a.bits):
        dangers[bit] = _danger(words, copies, bit)
    for _ in range(_TRADES):
        if not dangers.any():
            return
        culprit = rng.choice(dangers.size, p=dangers / dangers.sum())
        edge = rng.choice(np.flatnonzero(a.bits == culprit))
        other = rng.choice(_partners(a, edge))
        pair, checks = a.bits[[edge, other]], a.checks[[edge, other]]
        dangers[pair] = before = [_danger(words, copies, bit) for bit in pair]
        # With a third edge between these two bits and these two checks, one would come to repeat.
        if pair[0] == pair[1] or np.isin(a.checks[np.isin(a.bits, pair)], checks).sum() > 2:
            continue
        change = of_row[checks[0]] ^ of_row[checks[1]]
        words[pair] ^= change
        after = [_danger(words, copies, bit) for bit in pair]
        if sum(after) < sum(before):
            a.checks[[edge, other]], dangers[pair] = checks[::-1], after
        else:
            words[pair] ^= change


def _partners(a: Edges, edge: int) -> NDArray[np.int64]:
    """The edges of its link whose trade with `edge` would close the fewest cycles of four."""
    own = np.flatnonzero(a.links == a.links[edge])
    cycles = _paths_of_three(a.bits, a.checks, edge)[a.checks[own]]
    cycles += _paths_of_three(a.checks, a.bits, edge)[a.bits[own]]
    return own[cycles <= np.sort(cycles)[own.size // _ONE_PARTNER_IN]]


def _paths_of_three(near: NDArray, far: NDArray, edge: int) -> NDArray:
    """For each node of the `far` side, the paths of three edges from the `near` end of `edge`.

    The two arrays hold the ends of all edges. No path begins with `edge` itself.
    """
    is_at_start = near == near[edge]
    is_first = is_at_start & (far != far[edge])
    is_second = np.bincount(far, is_first)[far] * ~is_at_start
    return np.bincount(far, np.bincount(near, is_second)[near])


@kernel
def _danger(words: Words, copies: NDArray, bit: int) -> float:
    """The danger of message bit `bit`: of its codeword plus each other row of `words`.

    Row i of `words` is bit i's codeword, less `copies[i]` ones that no other row shares. The last
    row is all 0, and so gives the codeword of `bit` alone.
    """
    total = 0.0
    for other in range(words.shape[0]):
        weight = copies[bit] + copies[other]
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
