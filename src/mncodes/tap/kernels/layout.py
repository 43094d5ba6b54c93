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
"""How many edges ahead the kernels prefetch."""

_BITS_IN_CACHE = 500_000
"""Up to here a spacing of 1 is faster: reading beside a fresh write holds a processor up."""

_SEARCH = 200
"""Checks that are tried for one place in a block."""


class Layout(NamedTuple):
    """Checks in blocks of equal degree. A block lists every check's first edge, then every second.

    Short blocks are padded with checks on one spare bit, numbered `bits`, that is surely 0.
    """

    bits: int
    edge_bit: NDArray[np.uint32]
    spacing: int
    """Of one frame's beliefs while it floods. At 2, a bit's current and next share a cache miss."""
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
    """With `keep_apart`, the checks of a block share no bit where that is easily had.

    `order` lists the rows and the bits, if they are to be renumbered.
    """
    bits = matrix.shape[1]
    if order is not None:
        layout = arrange(matrix[order[0]][:, order[1]], keep_apart)
        return layout._replace(check_row=np.append(order[0], -1)[layout.check_row].astype(np.int64))
    degrees = np.diff(matrix.indptr)
    edge_bits: list[Any] = [np.empty(0, np.uint32)]
    check_rows: list[Any] = [np.empty(0, np.int64)]
    block_sizes = [0]
    for degree in np.unique(degrees):
        rows = np.flatnonzero(degrees == degree)
        padding = -rows.size % BLOCK
        blocks = (rows.size + padding) // BLOCK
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
    edge_bit, spacing = np.concatenate(edge_bits), 1 if bits <= _BITS_IN_CACHE or keep_apart else 2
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
    """Reorder the checks: each place takes the next one that shares least with its block."""
    count, bits = order.size, last_block.size
    for place in range(count):
        block, best, fewest = 2 + place // BLOCK, place, 5 * bits
        for candidate in range(place, min(place + _SEARCH, count)):
            shared = 0
            for bit in members[order[candidate]]:
                # The block before counts a little, since the processor would have to wait for it.
                shared += 4 * (last_block[bit] == block) + (last_block[bit] == block - 1)
            if shared < fewest:
                best, fewest = candidate, shared
            if not shared:
                break
        for later in range(best, place, -1):
            order[later], order[later - 1] = order[later - 1], order[later]
        for bit in members[order[place]]:
            last_block[bit] = block
