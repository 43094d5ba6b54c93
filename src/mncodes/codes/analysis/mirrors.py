"""How the decoding of the punctured bits starts, and the mirrors of their matrix A.

A row with one punctured bit *starts* the decoding, and then so does each row that has one unknown
left: this is *peeling*. Where that ends, *pairs*, the rows with two unknowns, amplify any faint
guess, whether it is right or not. So the decoder may find a mirror, of one of three kinds:

- whole: every row of A is even, so all punctured bits can be complemented.
- partial: some columns of A add up to zero (mod 2), so those bits can.
- near: a guess grows in these bits towards either sign, though a few checks forbid the wrong one.
"""

from typing import NamedTuple

import numpy as np
from scipy.sparse import block_array, csr_array

from mncodes.basics.seeding import stream
from mncodes.codes.algebra.gf2 import CoreLimit, CoreTooLarge, SparseSystem
from mncodes.codes.algebra.peeling import peel
from mncodes.ensemble.anatomy import Bits, Mirror

_ENOUGH_STARTING_ROWS = 30
"""Rows with one punctured bit. With fewer, their noise can turn the whole start the wrong way."""

_PLENTY_OF_STARTING_ROWS = 1000
"""Or one for every ten bits. With fewer, strong noise still turns the start now and then."""

_MOST_GUESSES = 512
"""Bits that must be guessed for peeling to give the rest. Beyond so many, the search for partial
mirrors is slow, and unbiased decoding cannot start."""


class Guesses(NamedTuple):
    growing: list[Bits]
    """The sets of bits in each of which a guess grows."""
    stuck: Bits
    """The bits that none of those leads to."""


def has_whole_mirror(A: csr_array) -> bool:
    """Whether every row of A is even, so that complementing all its bits changes no check."""
    return A.shape[1] > 0 and not (np.diff(A.indptr) % 2).any()


def unreached(A: csr_array) -> Bits:
    """The columns that do not follow one by one from rows with a single unknown."""
    columns = np.arange(A.shape[1])
    if (np.diff(A.indptr) != 1).all():
        return columns
    # `peel` lists rows in order, with the column that each gives. Where no row has a single
    # unknown it goes on by guessing columns, so only what comes before the first guess counts.
    rows, solved = peel(A)
    is_guess = ~np.isin(columns, solved)
    needs_guess = np.append(A[rows] @ is_guess.astype(int) > 0, True)
    return np.delete(columns, solved[: needs_guess.argmax()])


def find_mirrors(A: csr_array, unstarted: Bits) -> list[Mirror]:
    """The whole, partial and near mirrors, in that order. `unstarted` is `unreached(A)`."""
    mirrors, null_vectors = [], _null_vectors(A, unstarted)
    if has_whole_mirror(A):
        # No even row can start, so `unstarted` is all the punctured bits.
        mirrors.append(Mirror("whole", unstarted))
        # The whole is a sum of the null vectors, so it can stand for one of them.
        null_vectors = null_vectors[1:]
    mirrors += [Mirror("partial", bits) for bits in null_vectors]
    growing = follow_guesses(A, _poorly_started(A, unstarted, _ENOUGH_STARTING_ROWS)).growing
    # Each growing set picks its own sign. A whole or partial mirror fits every check, so each
    # of those makes one wrong sign harmless.
    if len(growing) > len(mirrors):
        mirrors += [Mirror("near", bits) for bits in growing]
    return mirrors


def faintly_started(A: csr_array, unstarted: Bits) -> list[Bits]:
    """The sets of bits in which a start grows that may be misled, or end in disorder."""
    # With pairs alone, equally many on each bit, a guess grows evenly and either sign will do.
    if (np.diff(A.indptr) == 2).all() and np.unique(np.bincount(A.indices)).size == 1:
        return []
    plenty = np.clip(A.shape[1] // 10, _ENOUGH_STARTING_ROWS, _PLENTY_OF_STARTING_ROWS)
    columns = _poorly_started(A, unstarted, plenty)
    if not columns.size:
        return []
    # Where pairs are too few to grow a guess by themselves, it may still tip the balance.
    return follow_guesses(A, columns).growing or [columns]


def _poorly_started(A: csr_array, unstarted: Bits, enough: int) -> Bits:
    """The columns that peeling reaches through fewer rows than `enough`, or else the `unstarted`.

    Its second round counts too, since the first may give only bits that are as good as sent.
    """
    columns = np.arange(A.shape[1])
    for _ in range(2):
        unknowns = A[:, columns]
        starting_rows = unknowns[np.diff(unknowns.indptr) == 1]
        if starting_rows.shape[0] < enough:
            return columns
        columns = np.delete(columns, starting_rows.indices)
    return unstarted


def _null_vectors(A: csr_array, columns: Bits) -> list[Bits]:
    """Up to 64 independent sets of these columns that add up to zero; none if that is too slow."""
    if not columns.size:
        return []
    if (system := factorised(A[:, columns], _MOST_GUESSES)) is None:
        return []
    # One 64-bit word for each column, whose j-th bit says whether it is in the j-th set.
    # There is one set for each free column: one whose value the rows leave open.
    words = system.null_vectors(stream(0, "mirrors"))
    lanes = np.arange(min(system.free_columns.size, 64), dtype=np.uint64)
    return [columns[((words >> lane) & 1) == 1] for lane in lanes]


def factorised(A: csr_array, most_guesses: int) -> SparseSystem | None:
    """A's factorisation, or None if peeling has to guess more of its columns than so many."""
    # Peeling uses one row for each column that it need not guess. The other rows are the *core*,
    # which needs slow, dense elimination. `SparseSystem` gives up if it exceeds the limit.
    try:
        return SparseSystem(A, CoreLimit(A.shape[0] - (A.shape[1] - most_guesses)))
    except CoreTooLarge:
        return None


def follow_guesses(A: csr_array, columns: Bits) -> Guesses:
    """Where a guess grows among these unknown `columns` of A, and which of them stay unknown.

    It grows in a group of bits that pairs tie together in more ways than a ring does: where there
    are more pairs than bits.
    """
    from scipy.sparse.csgraph import connected_components

    found: list[Bits] = []
    while columns.size:
        pairs = _pairs(A[:, columns])
        count, group = connected_components(pairs, directed=False)
        ties = np.bincount(group, pairs.sum(axis=1), count)
        growing = np.flatnonzero(ties > np.bincount(group))
        if not growing.size:
            break
        found += [columns[group == number] for number in growing]
        # Once these are settled, others may follow from them, or come to be tied in pairs.
        columns = columns[~np.isin(group, growing)]
        columns = columns[unreached(A[:, columns])]
    return Guesses(found, columns)


def far_sides(A: csr_array, columns: Bits) -> Bits:
    """One side of each group of these `columns` whose pairs all join one side to the other.

    When all checks are updated at once (flooding), the two sides take turns, and would carry two
    separate guesses for ever. So the side that is returned gets none.
    """
    from scipy.sparse.csgraph import connected_components

    pairs = _pairs(A[:, columns])
    # Two copies of each bit, with every pair crossed, stay apart exactly where there are sides.
    crossed = block_array([[None, pairs], [pairs, None]], format="csr")
    own, copy = np.split(connected_components(crossed, directed=False)[1], 2)
    return columns[own > copy]


def _pairs(A: csr_array) -> csr_array:
    """A square matrix whose entry (i, j) counts the rows that hold just bits i and j, i first."""
    one, other = A[np.diff(A.indptr) == 2].indices.reshape(-1, 2).T
    return csr_array((np.ones(one.size, int), (one, other)), (A.shape[1],) * 2)
