"""Making a random square matrix invertible, with as few changes of weight as possible.

Adding a·bᵀ raises the rank by one if some left null vector u has u·a = 1 and some right null
vector v has v·b = 1. Trading the ends of two entries is such a change, and keeps every weight.
Where no trade helps, as for the last unit of rank when L is even, one entry is removed or added.
For L = 2 the trades merge all cycles into one, and the removal opens it into an accumulator.
"""

import numpy as np

from mncodes.codes.algebra.blocks import diagonal_blocks
from mncodes.codes.algebra.dense import Words
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.algebra.packed import narrow
from mncodes.codes.drawing.graph import Edges


def make_invertible(edges: Edges, size: int, rng: np.random.Generator) -> tuple[Edges, int]:
    """The repaired matrix, and the number of entries removed or added."""
    parts, toggled = [], 0
    for block in diagonal_blocks(edges.checks, edges.bits, size):
        own = np.flatnonzero((block.start <= edges.checks) & (edges.checks < block.stop))
        part = Edges(
            edges.checks[own] - block.start, edges.bits[own] - block.start, edges.links[own]
        )
        toggled += _repair(part, block.stop - block.start, rng)
        parts.append((part.checks + block.start, part.bits + block.start, part.links))
    return Edges(*map(np.concatenate, zip(*parts, strict=True))), toggled


def _repair(edges: Edges, size: int, rng: np.random.Generator) -> int:
    toggled = 0
    while True:
        matrix = from_entries(edges.checks, edges.bits, (size, size))
        system = SparseSystem(matrix)
        missing = size - system.rank
        if not missing:
            return toggled
        right = system.null_vectors(rng)
        left = SparseSystem(matrix.T.tocsr()).null_vectors(rng)
        for _ in range(min(missing, 64)):
            change = _trade(edges, left, right, rng)
            if change is None:
                change = _toggle(edges, left, right, rng)
                toggled += 1
            narrow(left, change[0])
            narrow(right, change[1])
        if missing <= 64:
            return toggled


def _trade(
    edges: Edges, left: Words, right: Words, rng: np.random.Generator
) -> tuple[np.uint64, np.uint64] | None:
    """Try a trade, and return u·a and v·b for all the null vectors."""
    rows, columns = edges.checks, edges.bits
    at_row, at_column = left[rows], right[columns]
    involved = np.flatnonzero(at_row != 0)
    for edge in rng.choice(involved, min(involved.size, 4), replace=False):
        row, column = rows[edge], columns[edge]
        helps = (at_row != at_row[edge]) & (at_column != at_column[edge])
        helps &= edges.links == edges.links[edge]
        # The trade must not repeat an entry.
        for taken in columns[rows == row]:
            helps &= columns != taken
        for taken in rows[columns == column]:
            helps &= rows != taken
        if helps.any():
            other = rng.choice(np.flatnonzero(helps))
            columns[edge], columns[other] = columns[other], column
            return at_row[edge] ^ at_row[other], at_column[edge] ^ at_column[other]
    return None


def _toggle(
    edges: Edges, left: Words, right: Words, rng: np.random.Generator
) -> tuple[np.uint64, np.uint64]:
    removable = np.flatnonzero((left[edges.checks] != 0) & (right[edges.bits] != 0))
    if removable.size:
        edge = rng.choice(removable)
        row, column = edges.checks[edge], edges.bits[edge]
        edges.checks, edges.bits = np.delete(edges.checks, edge), np.delete(edges.bits, edge)
        edges.links = np.delete(edges.links, edge)
    else:
        row, column = rng.choice(np.flatnonzero(left)), rng.choice(np.flatnonzero(right))
        edges.checks, edges.bits = np.append(edges.checks, row), np.append(edges.bits, column)
        edges.links = np.append(edges.links, -1)
    return left[row], right[column]
