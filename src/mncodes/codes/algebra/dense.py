"""Gaussian elimination on a dense matrix over GF(2).

Column c is bit c % 64 of a row's word c // 64. The 64 columns of one word are a *panel*. For each
panel in turn:

1. Eliminate in a copy of the panel alone. This finds up to 64 pivot rows, and for each row a
   *recipe*: a word whose bit i says that the panel's i-th pivot row is to be added to it.
2. Apply the recipes to the whole rows. All 256 sums of each group of 8 pivot rows are put in a
   table, so that a row takes 8 additions in place of up to 64 (the method of the Four Russians).

The recipes are kept, so that `solve` can repeat the same additions on any right side.
`load`, `xor` and `store` handle `VECTOR_WORDS` words at once; their offsets count words from the
start of an array, row after row.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDTH, aligned_zeros, load, prefetch, store, xor

Words = NDArray[np.uint64]

VECTOR_WORDS = WIDTH // 2
"""The 8 words in one of the processor's vectors, which has room for `WIDTH` values of 32 bits."""
TILE = 2 * VECTOR_WORDS
"""Words of a row updated at once, so that the tables (256 KiB) stay in the second-level cache."""

_GROUP = 8
"""Pivot rows that share a table: one byte of a recipe."""
_TABLES = 64 // _GROUP
_SUMS = 2**_GROUP
"""Entries of a table, each a tile wide."""
_ROWS_AHEAD = 12
"""How early a row is asked for, so that it has come from memory when its turn comes."""
_ONE = np.uint64(1)
"""numba would turn a mix of uint64 and a plain 1 into a signed number."""


class Echelon(NamedTuple):
    """An eliminated matrix, and the record of how it was done. Panels with no pivot are omitted."""

    rows: Words
    """The reduced matrix. Its first `rank` rows are in echelon form."""
    recipes: Words
    """recipes[panel, row] marks which of that panel's pivot rows, as they stood before the panel,
    were added to the row."""
    order: NDArray[np.int64]
    """The original number of each row."""
    pivots: NDArray[np.int64]
    """The column of each pivot, one for each unit of rank."""
    panel_start: NDArray[np.int64]
    """The first pivot row of each panel, then the rank."""


def zeros(rows: int, words: int) -> Words:
    """A matrix of zeros with at least that many words in a row, padded to whole tiles."""
    words += -words % TILE
    return aligned_zeros(rows * words, np.uint64).reshape(rows, words)


def eliminate(rows: Words) -> Echelon:
    """The echelon form of a matrix that was made by `zeros`. It is reduced in place."""
    row_count, words = rows.shape
    echelon = Echelon(
        rows=rows,
        recipes=np.zeros((min(row_count, words), row_count), np.uint64),
        order=np.arange(row_count, dtype=np.int64),
        pivots=np.zeros(row_count, np.int64),
        panel_start=np.zeros(words + 1, np.int64),
    )
    tables = aligned_zeros(_TABLES * _SUMS * TILE, np.uint64)
    # An empty matrix need not wait for the compiler.
    panels = _eliminate(echelon, np.zeros(row_count, np.uint64), tables) if rows.size else 0
    panel_start = echelon.panel_start[: panels + 1]
    rank = panel_start[-1]
    return echelon._replace(pivots=echelon.pivots[:rank], panel_start=panel_start)


@kernel
def _eliminate(echelon: Echelon, panel_copy: Words, tables: Words) -> int:
    """Return the number of panels with a pivot, after filling in all of `echelon` in place.

    `panel_copy`, a word for each row, and `tables`, all zero, are room to work in.
    """
    row_count, words = echelon.rows.shape
    panel = np.int64(0)  # a plain 0 would be a type of its own, and compile its callees twice
    for word in range(words):
        first = echelon.panel_start[panel]
        if first == row_count:
            break
        rank = _find_pivots(echelon, panel_copy, word, panel)
        if rank == first:
            continue
        # Left of this word's tile, the rows from `first` on are zero already.
        for tile_start in range(word - word % TILE, words, TILE):
            _fill_tables(tables, echelon.rows, first, rank, tile_start)
            _apply_recipes(echelon.rows, echelon.recipes[panel], tables, first, tile_start)
        panel += 1
        echelon.panel_start[panel] = rank
    return int(panel)


@subroutine
def _find_pivots(echelon: Echelon, panel_copy: Words, word: int, panel: int) -> int:
    """Return the rank so far, after eliminating the columns of `word` in `panel_copy`.

    In `echelon`, it swaps the new pivot rows up, notes their columns, and writes the recipes of
    panel number `panel`. It does not yet add any rows there.
    """
    rows, order, recipes = echelon.rows, echelon.order, echelon.recipes[panel]
    row_count, words = rows.shape
    rank = first = echelon.panel_start[panel]
    for row in range(first, row_count):
        panel_copy[row] = rows[row, word]
    for bit in range(64):
        # The pivot is the first unused row with a 1 in this column.
        shift = np.uint64(bit)
        pivot = rank
        while pivot < row_count and not (panel_copy[pivot] >> shift) & _ONE:
            pivot += 1
        if pivot == row_count:
            continue

        # Swap it with row `rank`, in the matrix and in every record.
        panel_copy[rank], panel_copy[pivot] = panel_copy[pivot], panel_copy[rank]
        order[rank], order[pivot] = order[pivot], order[rank]
        for later in range(word, words):
            rows[rank, later], rows[pivot, later] = rows[pivot, later], rows[rank, later]
        for earlier in range(panel + 1):
            record = echelon.recipes[earlier]
            record[rank], record[pivot] = record[pivot], record[rank]

        # Add it to the rows below that have a 1 here. It is by now the sum of its old self and
        # the rows in its own recipe. A mask in place of an `if` lets the loop be vectorised.
        pivot_word = panel_copy[rank]
        pivot_recipe = recipes[rank] ^ (_ONE << np.uint64(rank - first))
        below, recipes_below = panel_copy[rank + 1 :], recipes[rank + 1 :]
        for row in range(below.size):
            all_ones_if_set = np.uint64(0) - ((below[row] >> shift) & _ONE)
            below[row] ^= pivot_word & all_ones_if_set
            recipes_below[row] ^= pivot_recipe & all_ones_if_set
        echelon.pivots[rank] = 64 * word + bit
        rank += 1
    return rank


@subroutine
def _fill_tables(tables: Words, rows: Words, first: int, rank: int, tile_start: int) -> None:
    """Write into `tables` the sums of the pivot rows first:rank, in the tile at word `tile_start`.

    Entry e of table g is the sum of the pivot rows 8g + i for which bit i of e is set. Entry 0
    stays zero, and each pivot row doubles the entries that its table has so far.
    """
    words = rows.shape[1]
    for pivot in range(rank - first):
        table_start, filled = _SUMS * (pivot // _GROUP), 1 << (pivot % _GROUP)
        for part in range(0, TILE, VECTOR_WORDS):
            pivot_row = load(rows, (first + pivot) * words + tile_start + part)
            for entry in range(table_start, table_start + filled):
                with_pivot = xor(pivot_row, load(tables, entry * TILE + part))
                store(tables, (entry + filled) * TILE + part, with_pivot)


@subroutine
def _apply_recipes(rows: Words, recipes: Words, tables: Words, first: int, tile_start: int) -> None:
    """Add to each row from `first` on, in place, the pivot rows that its recipe names.

    Only the tile at word `tile_start` changes. Byte g of a recipe picks an entry of table g.
    """
    words = rows.shape[1]
    for row in range(first, rows.shape[0]):
        recipe, place = np.int64(recipes[row]), row * words + tile_start
        for part in range(0, TILE, VECTOR_WORDS):
            prefetch(rows, place + _ROWS_AHEAD * words + part)
            total = load(rows, place + part)
            for table in range(_TABLES):
                byte = (recipe >> (_GROUP * table)) & (_SUMS - 1)
                total = xor(total, load(tables, (_SUMS * table + byte) * TILE + part))
            store(rows, place + part, total)


def solve(echelon: Echelon, right: Words, unknowns: Words, lanes: int) -> None:
    """Make matrix·unknowns = right, by changing the pivot columns of `unknowns` in place.

    `right` has a word for each row of the matrix as it was before elimination, and `unknowns` one
    for each column. Each of the first `lanes` lanes is a system, and must have a solution.
    """
    lane_right = np.empty(echelon.pivots.size, np.uint64)
    lane_unknowns = np.empty(echelon.rows.shape[1], np.uint64)
    _solve(echelon, right, unknowns, lanes, lane_right, lane_unknowns)


@kernel
def _solve(
    echelon: Echelon,
    right: Words,
    unknowns: Words,
    lanes: int,
    lane_right: Words,
    lane_unknowns: Words,
) -> None:
    """The work of `solve`, one lane at a time. Changes `unknowns` in place.

    The last two arguments are room for one lane: its right side, as a 0 or 1 for each pivot row,
    and its unknowns, packed like a row of the matrix.
    """
    rank = lane_right.size
    for lane in range(lanes):
        # Take out this lane's right side, in the order into which the rows were swapped.
        shift = np.uint64(lane)
        for row in range(rank):
            lane_right[row] = (right[echelon.order[row]] >> shift) & _ONE

        # Repeat on it the additions of rows that elimination made.
        for panel in range(echelon.panel_start.size - 1):
            first = echelon.panel_start[panel]
            at_pivots = np.uint64(0)  # bit i is the right side of the panel's i-th pivot row
            for row in range(first, echelon.panel_start[panel + 1]):
                at_pivots |= lane_right[row] << np.uint64(row - first)
            recipes, below = echelon.recipes[panel, first:], lane_right[first:]
            for row in range(below.size):
                below[row] ^= _parity(recipes[row] & at_pivots)

        # Pack this lane's unknowns, so that an AND multiplies 64 of them with a row.
        lane_unknowns[:] = 0
        for column in range(unknowns.size):
            value = (unknowns[column] >> shift) & _ONE
            lane_unknowns[column // 64] |= value << np.uint64(column % 64)

        # Substitute back from the last row: where a row does not hold, flip its pivot's unknown.
        for row in range(rank - 1, -1, -1):
            column = echelon.pivots[row]
            entries, values = echelon.rows[row, column // 64 :], lane_unknowns[column // 64 :]
            total = lane_right[row]
            for word in range(values.size):
                total ^= entries[word] & values[word]
            flip = _parity(total)
            values[0] ^= flip << np.uint64(column % 64)
            unknowns[column] ^= flip << shift


@subroutine
def _parity(word: np.uint64) -> np.uint64:
    """The sum of a word's bits (mod 2), by folding it in half again and again."""
    for shift in (32, 16, 8, 4, 2, 1):
        word ^= word >> np.uint64(shift)
    return word & _ONE
