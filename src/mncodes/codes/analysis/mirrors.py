"""Finding the mirrors of a matrix A.

A row with one hidden bit *starts* the decoding, and then so does each row that has one left. Where
that ends, rows with two hidden bits amplify any faint guess, whether it is right or not.
"""

import numpy as np
from scipy.sparse import block_array, csr_array

from mncodes.basics.seeding import stream
from mncodes.codes.algebra.gf2 import CoreTooLarge, SparseSystem
from mncodes.codes.algebra.peeling import peel
from mncodes.ensemble.anatomy import Bits, Mirror

_ENOUGH_STARTERS = 30
"""With fewer, the noise on them can turn the whole start the wrong way."""

_MOST_GUESSES = 512
"""Beyond so many, the search for partial mirrors is slow, and unbiased decoding cannot start."""


def has_whole_mirror(A: csr_array) -> bool:
    return A.shape[1] > 0 and not (np.diff(A.indptr) % 2).any()


def unreached(A: csr_array) -> Bits:
    """The columns that do not follow one by one from rows with a single unknown."""
    columns = np.arange(A.shape[1])
    if (np.diff(A.indptr) != 1).all():
        return columns
    rows, solved = peel(A)
    is_guess = ~np.isin(columns, solved)
    needs_guess = np.append(A[rows] @ is_guess.astype(int) > 0, True)
    return np.delete(columns, solved[: needs_guess.argmax()])


def find_mirrors(A: csr_array, unstarted: Bits) -> list[Mirror]:
    exact = [Mirror("whole", unstarted)] * has_whole_mirror(A)
    # The whole is a sum of these, so it can stand for one of them.
    exact += [Mirror("partial", bits) for bits in _null_vectors(A, unstarted)[len(exact) :]]
    is_well_started = (np.diff(A.indptr) == 1).sum() >= _ENOUGH_STARTERS
    guessed, _ = follow_guesses(A, unstarted if is_well_started else np.arange(A.shape[1]))
    return exact + [Mirror("near", bits) for bits in guessed if len(guessed) > len(exact)]


def _null_vectors(A: csr_array, columns: Bits) -> list[Bits]:
    """Up to 64 independent sets of these columns that add up to zero."""
    part = A[:, columns]
    if not columns.size or columns.size - peel(part)[1].size > _MOST_GUESSES:
        return []
    try:
        system = SparseSystem(part)
    except CoreTooLarge:
        return []
    words = system.null_vectors(stream(0, "mirrors"))
    lanes = np.arange(min(system.free_columns.size, 64), dtype=np.uint64)
    return [columns[words >> lane & 1 == 1] for lane in lanes]


def follow_guesses(A: csr_array, columns: Bits) -> tuple[list[Bits], Bits]:
    """The sets of these columns in which a guess grows, and the columns that none leads to.

    It grows where rows with two unknowns tie bits together in more ways than a ring does.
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
    return found, columns


def far_sides(A: csr_array, columns: Bits) -> Bits:
    """One side of each set of these columns whose pairs all join one side to the other.

    In flooding the two sides take turns, and would carry two separate guesses for ever.
    """
    from scipy.sparse.csgraph import connected_components

    pairs = _pairs(A[:, columns])
    # Two copies of each bit, with every pair crossed, stay apart exactly where there are sides.
    crossed = block_array([[None, pairs], [pairs, None]], format="csr")
    own, copy = np.split(connected_components(crossed, directed=False)[1], 2)
    return columns[own > copy]


def _pairs(A: csr_array) -> csr_array:
    """How many rows hold exactly these two bits."""
    one, other = A[np.diff(A.indptr) == 2].indices.reshape(-1, 2).T
    return csr_array((np.ones(one.size, int), (one, other)), (A.shape[1],) * 2)
