"""Gaussian elimination on a dense matrix over GF(2), packed 64 columns to a word.

Columns are eliminated a word at a time. The rest of each row is then updated once, from tables
of all sums of eight pivot rows (the method of the Four Russians).
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDTH, aligned_zeros, load, prefetch, store, xor

Words = NDArray[np.uint64]

_VECTOR = WIDTH // 2
TILE = 2 * _VECTOR
"""Words of a row updated at once, so that the tables stay in the second-level cache."""

_ONE = np.uint64(1)


class Echelon(NamedTuple):
    rows: Words
    """The reduced matrix. Its first `rank` rows are in echelon form."""
    recipes: Words
    """recipes[panel, row] marks which of that panel's pivot rows were added to the row."""
    order: NDArray[np.int64]
    """The original number of each row."""
    pivots: NDArray[np.int64]
    """The column of each pivot, one for each unit of rank."""
    panel_start: NDArray[np.int64]
    """The first pivot row of each panel, then the rank."""


def zeros(rows: int, words: int) -> Words:
    """A matrix of at least that width, padded to whole tiles."""
    words += -words % TILE
    return aligned_zeros(rows * words, np.uint64).reshape(rows, words)


def eliminate(rows: Words) -> Echelon:
    """Reduce a matrix from `zeros` in place."""
    count, words = rows.shape
    echelon = Echelon(
        rows=rows,
        recipes=np.zeros((min(count, words), count), np.uint64),
        order=np.arange(count, dtype=np.int64),
        pivots=np.zeros(count, np.int64),
        panel_start=np.zeros(words + 1, np.int64),
    )
    tables = aligned_zeros(8 * 256 * TILE, np.uint64)
    # An empty matrix need not wait for the compiler.
    panels = _eliminate(echelon, np.zeros(count, np.uint64), tables) if rows.size else 0
    starts = echelon.panel_start[: panels + 1]
    return echelon._replace(pivots=echelon.pivots[: starts[-1]], panel_start=starts)


@kernel
def _eliminate(echelon: Echelon, panel: Words, tables: Words) -> int:
    count, words = echelon.rows.shape
    panels = np.int64(0)  # a plain 0 would be a type of its own, and compile its callees twice
    for word in range(words):
        first = echelon.panel_start[panels]
        if first == count:
            break
        rank = _find_pivots(echelon, panel, word, panels)
        if rank > first:
            for left in range(word - word % TILE, words, TILE):
                _add_pivot_rows(echelon.rows, echelon.recipes[panels], tables, first, rank, left)
            panels += 1
            echelon.panel_start[panels] = rank
    return int(panels)


@subroutine
def _find_pivots(echelon: Echelon, panel: Words, word: int, panels: int) -> int:
    """Eliminate a copy of one word of columns, writing down what to add to each row."""
    rows, recipe = echelon.rows, echelon.recipes[panels]
    count = rows.shape[0]
    rank = first = echelon.panel_start[panels]
    for row in range(first, count):
        panel[row] = rows[row, word]
    for bit in range(64):
        shift = np.uint64(bit)
        pivot = rank
        while pivot < count and not panel[pivot] >> shift & _ONE:
            pivot += 1
        if pivot == count:
            continue
        panel[rank], panel[pivot] = panel[pivot], panel[rank]
        echelon.order[rank], echelon.order[pivot] = echelon.order[pivot], echelon.order[rank]
        for column in range(word, rows.shape[1]):
            rows[rank, column], rows[pivot, column] = rows[pivot, column], rows[rank, column]
        for earlier in range(panels + 1):
            recipes = echelon.recipes[earlier]
            recipes[rank], recipes[pivot] = recipes[pivot], recipes[rank]
        value, ingredients = panel[rank], recipe[rank] ^ (_ONE << np.uint64(rank - first))
        below, recipes_below = panel[rank + 1 :], recipe[rank + 1 :]
        for row in range(below.size):
            mask = np.uint64(0) - (below[row] >> shift & _ONE)
            below[row] ^= value & mask
            recipes_below[row] ^= ingredients & mask
        echelon.pivots[rank] = 64 * word + bit
        rank += 1
    return rank


@subroutine
def _add_pivot_rows(
    rows: Words, recipe: Words, tables: Words, first: int, rank: int, left: int
) -> None:
    words = rows.shape[1]
    for pivot in range(rank - first):
        table, half = 256 * (pivot // 8), 1 << pivot % 8
        for part in range(0, TILE, _VECTOR):
            source = load(rows, (first + pivot) * words + left + part)
            for entry in range(table, table + half):
                store(
                    tables,
                    (entry + half) * TILE + part,
                    xor(source, load(tables, entry * TILE + part)),
                )
    for row in range(first, rows.shape[0]):
        choice, place = np.int64(recipe[row]), row * words + left
        for part in range(0, TILE, _VECTOR):
            prefetch(rows, place + 12 * words + part)
            total = load(rows, place + part)
            for table in range(8):
                chosen = 256 * table + (choice >> 8 * table & 255)
                total = xor(total, load(tables, chosen * TILE + part))
            store(rows, place + part, total)


def solve(echelon: Echelon, right: Words, unknowns: Words, lanes: int) -> None:
    """Fill in the pivot columns of `unknowns`, given the others, so that matrix·unknowns = right.

    Bit j of every word belongs to the j-th of `lanes` systems. Each must have a solution.
    """
    side = np.empty(echelon.pivots.size, np.uint64)
    packed = np.empty(echelon.rows.shape[1], np.uint64)
    _solve(echelon, right, unknowns, lanes, side, packed)


@kernel
def _solve(
    echelon: Echelon, right: Words, unknowns: Words, lanes: int, side: Words, packed: Words
) -> None:
    for lane in range(lanes):
        shift = np.uint64(lane)
        for row in range(side.size):
            side[row] = right[echelon.order[row]] >> shift & _ONE
        for panel in range(echelon.panel_start.size - 1):
            first = echelon.panel_start[panel]
            sources = np.uint64(0)
            for row in range(first, echelon.panel_start[panel + 1]):
                sources |= side[row] << np.uint64(row - first)
            recipe, below = echelon.recipes[panel, first:], side[first:]
            for row in range(below.size):
                below[row] ^= _parity(recipe[row] & sources)
        packed[:] = 0
        for column in range(unknowns.size):
            packed[column // 64] |= (unknowns[column] >> shift & _ONE) << np.uint64(column % 64)
        for row in range(side.size - 1, -1, -1):
            column = echelon.pivots[row]
            entries, known = echelon.rows[row, column // 64 :], packed[column // 64 :]
            total = side[row]
            for word in range(known.size):
                total ^= entries[word] & known[word]
            wrong = _parity(total)
            known[0] ^= wrong << np.uint64(column % 64)
            unknowns[column] ^= wrong << shift


@subroutine
def _parity(word: np.uint64) -> np.uint64:
    for shift in (32, 16, 8, 4, 2, 1):
        word ^= word >> np.uint64(shift)
    return word & _ONE
