"""Making a random square matrix invertible, with as few changes of weight as possible.

Adding a·bᵀ raises the rank by one if some left null vector u has u·a = 1 and some right null
vector v has v·b = 1. Trading the ends of two entries is such a change, and keeps every weight.
Where no trade helps, as for the last unit of rank when L is even, one entry is removed or added.
For L = 2 the trades merge all cycles into one, and the removal opens it into an accumulator.

Up to `LANES` = 64 null vectors are held at once, as `Words`: one 64-bit word for each row (`left`)
or column (`right`), whose j-th bit belongs to the j-th vector. So one XOR gives u·a for them all.
"""

from typing import NamedTuple

import numpy as np

from mncodes.codes.algebra.blocks import diagonal_blocks
from mncodes.codes.algebra.dense import Words
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.algebra.packed import LANES, narrow
from mncodes.codes.drawing.graph import Edges

_EDGES_TRIED = 4
"""For a trade, before an entry is toggled. Few are needed, as each meets all partners."""

_NO_LINK = -1
"""The link of an added entry, which the ensemble does not have."""


class _Change(NamedTuple):
    """The products of a change a·bᵀ with the null vectors: bit j is that with the j-th."""

    u_dot_a: np.uint64
    v_dot_b: np.uint64


def make_invertible(edges: Edges, size: int, rng: np.random.Generator) -> tuple[Edges, int]:
    """The edges of the `size` × `size` matrix once repaired, and the entries removed or added.

    A matrix that falls into square blocks on its diagonal is repaired a block at a time.
    """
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
    """Makes `edges` invertible in place. Returns the number of entries removed or added."""
    toggled = 0
    while True:
        matrix = from_entries(edges.checks, edges.bits, (size, size))
        system = SparseSystem(matrix)
        missing = size - system.rank
        if not missing:
            return toggled
        right = system.null_vectors(rng)
        left = SparseSystem(matrix.T.tocsr()).null_vectors(rng)
        for _ in range(min(missing, LANES)):
            change = _trade(edges, left, right, rng)
            if change is None:
                change = _toggle(edges, left, right, rng)
                toggled += 1
            # Keep, in place, the combinations that are still null vectors: one fewer on each side.
            narrow(left, change.u_dot_a)
            narrow(right, change.v_dot_b)
        # Each change has added 1 to the rank. If more was missing, find new null vectors.
        if missing <= LANES:
            return toggled


def _trade(edges: Edges, left: Words, right: Words, rng: np.random.Generator) -> _Change | None:
    """Raises the rank by a trade, in place, and returns that change; None if it finds no trade.

    Trading (r, c) and (r', c') adds a·bᵀ, where a is 1 at r and r', and b at c and c'. So it helps
    if the two rows' words in `left` differ, and the two columns' words in `right` do.
    """
    rows, columns = edges.checks, edges.bits
    at_row, at_column = left[rows], right[columns]
    involved = np.flatnonzero(at_row != 0)
    for edge in rng.choice(involved, min(involved.size, _EDGES_TRIED), replace=False):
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
            return _Change(at_row[edge] ^ at_row[other], at_column[edge] ^ at_column[other])
    return None


def _toggle(edges: Edges, left: Words, right: Words, rng: np.random.Generator) -> _Change:
    """Raises the rank by removing one entry, or else adding one, in place. Returns that change.

    Any entry does whose row is in some left null vector, and whose column is in some right one.
    """
    removable = np.flatnonzero((left[edges.checks] != 0) & (right[edges.bits] != 0))
    if removable.size:
        edge = rng.choice(removable)
        row, column = edges.checks[edge], edges.bits[edge]
        edges.checks, edges.bits = np.delete(edges.checks, edge), np.delete(edges.bits, edge)
        edges.links = np.delete(edges.links, edge)
    else:
        row, column = rng.choice(np.flatnonzero(left)), rng.choice(np.flatnonzero(right))
        edges.checks, edges.bits = np.append(edges.checks, row), np.append(edges.bits, column)
        edges.links = np.append(edges.links, _NO_LINK)
    return _Change(left[row], right[column])
