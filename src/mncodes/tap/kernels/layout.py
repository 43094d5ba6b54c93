"""A parity-check matrix, arranged for the vector kernels."""

from typing import Any, NamedTuple

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel
from mncodes.kernels.lanes import WIDTH

BLOCK = WIDTH
"""Checks that are updated together. More would overflow the first-level cache."""

LOOK_AHEAD = 20
"""How many edges ahead the kernels prefetch, so that a value has arrived when it is needed."""

_BITS_IN_CACHE = 500_000
"""Up to here a spacing of 1 is faster: reading beside a fresh write holds a processor up."""

_SEARCH = 200
"""Checks that are tried for one place in a block. The cap keeps the search linear in time."""

_SAME_BLOCK_COST = 4
"""The cost of a bit shared within a block, against 1 for a bit shared with the block before."""


class Layout(NamedTuple):
    """Checks in blocks of equal degree. A block lists every check's first edge, then every second.

    Short blocks are padded with checks on one spare bit, numbered `bits`, that is surely 0.
    """

    bits: int
    edge_bit: NDArray[np.uint32]
    """Each edge's bit, and then the spare bit LOOK_AHEAD times, for prefetching past the end."""
    spacing: int
    """The step from one bit's belief to the next while one frame floods: 1, or 2 for a long code,
    where a bit's old and new beliefs lie side by side and share a cache miss."""
    edge_place: NDArray[np.uint32]
    """`edge_bit` times `spacing`."""
    block_start: NDArray[np.int64]
    """Each block's first edge, then the number of edges."""
    check_row: NDArray[np.int64]
    """The matrix row at each place in each block, or −1 for padding."""
    max_degree: int


def arrange(
    matrix: scipy.sparse.csr_array,
    keep_apart: bool = False,
    order: tuple[NDArray, NDArray] | None = None,
) -> Layout:
    """The layout of a parity-check `matrix`, checks by bits.

    With `keep_apart`, for the layered schedule, the checks of a block share no bit where that is
    easily had. `order` lists the rows and the bits in a new order, if they are to be renumbered.
    `edge_bit` then has the bits' new numbers, but `check_row` still the original rows.
    """
    bits = matrix.shape[1]
    if order is not None:
        row_order, bit_order = order
        layout = arrange(matrix[row_order][:, bit_order], keep_apart)
        original_row = np.append(row_order, -1)  # so that padding stays −1
        return layout._replace(check_row=original_row[layout.check_row].astype(np.int64))
    degrees = np.diff(matrix.indptr)
    edge_bits: list[Any] = [np.empty(0, np.uint32)]
    check_rows: list[Any] = [np.empty(0, np.int64)]
    block_sizes = [0]
    for degree in np.unique(degrees):
        rows = np.flatnonzero(degrees == degree)
        padding = -rows.size % BLOCK
        blocks = (rows.size + padding) // BLOCK
        # The bits of these checks, checks by slots.
        members = matrix.indices[matrix.indptr[rows, None] + np.arange(degree)].astype(np.uint32)
        if keep_apart:
            apart = np.arange(rows.size, dtype=np.int64)
            _keep_apart(members, apart, np.zeros(bits, np.int64))
            rows, members = rows[apart], members[apart]
        members = np.pad(members, ((0, padding), (0, 0)), constant_values=bits)
        edge_bits.append(members.reshape(blocks, BLOCK, degree).transpose(0, 2, 1).ravel())
        check_rows.append(np.pad(rows, (0, padding), constant_values=-1))
        block_sizes += [BLOCK * int(degree)] * blocks
    max_degree = int(degrees.max(initial=0))
    edge_bits.append(np.full(LOOK_AHEAD, bits, np.uint32))
    edge_bit = np.concatenate(edge_bits)
    # The layered schedule has only one copy of the beliefs, and so nothing to put side by side.
    spacing = 1 if bits <= _BITS_IN_CACHE or keep_apart else 2
    return Layout(
        bits=int(bits),
        edge_bit=edge_bit,
        spacing=spacing,
        edge_place=edge_bit if spacing == 1 else spacing * edge_bit,
        block_start=np.cumsum(block_sizes, dtype=np.int64),
        check_row=np.concatenate(check_rows),
        max_degree=max_degree,
    )


@kernel
def _keep_apart(members: NDArray[np.uint32], order: NDArray, last_block: NDArray) -> None:
    """Permute `order` in place: each place takes the next check that shares least with its block.

    `members` holds the bits of each check, and `order` starts as 0, 1, 2, … `last_block` is work
    space, all zeros at first: for each bit, the latest block that has it.
    """
    count, bits = order.size, last_block.size
    for place in range(count):
        block = 2 + place // BLOCK  # from 2, so that 0 is neither a block nor the one before
        best, least_cost = place, (_SAME_BLOCK_COST + 1) * bits  # more than any check costs
        for candidate in range(place, min(place + _SEARCH, count)):
            cost = 0
            for bit in members[order[candidate]]:
                # The block before counts a little, since the processor would have to wait for it.
                is_here, is_before = last_block[bit] == block, last_block[bit] == block - 1
                cost += _SAME_BLOCK_COST * is_here + is_before
            if cost < least_cost:
                best, least_cost = candidate, cost
            if cost == 0:
                break
        # Move the best to this place, and keep the order of those that it passes.
        for later in range(best, place, -1):
            order[later], order[later - 1] = order[later - 1], order[later]
        for bit in members[order[place]]:
            last_block[bit] = block
