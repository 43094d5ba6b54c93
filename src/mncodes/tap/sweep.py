"""One flooding iteration of sum-product, on one frame or on 16 at once.

A bit's belief is its prior plus its checks' messages. It tells each check its belief less that
check's message. With one frame a vector holds 16 checks; with 16 frames it holds one check of
each. Both do the same arithmetic in the same order, so their results agree to the last bit.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.jit import subroutine
from mncodes.lanes import WIDTH, aligned_zeros, gather, load, prefetch, splat, store, xor
from mncodes.tap.check_rule import (
    LEAST_DOUBT,
    add,
    add_scaled,
    combine,
    doubt_of,
    llr_of,
)
from mncodes.tap.layout import BLOCK, Layout

Floats = NDArray[np.float32]


class State(NamedTuple):
    """Work arrays for one frame or for 16, with the frames interleaved."""

    prior: Floats
    beliefs: Floats
    """Two rows, which take turns as the current and the next beliefs."""
    messages: Floats
    """From checks to bits, as LLRs."""
    signs: Floats
    """Each check's syndrome, as ±1."""
    scratch: Floats


def allocate(layout: Layout, frames: int) -> State:
    bit_values = (layout.bits + WIDTH) // WIDTH * WIDTH * frames
    state = State(
        prior=aligned_zeros(bit_values),
        beliefs=aligned_zeros(2 * bit_values).reshape(2, -1),
        messages=aligned_zeros(int(layout.block_start[-1]) * frames),
        signs=aligned_zeros(layout.check_row.size * frames),
        scratch=aligned_zeros(2 * layout.max_degree * (BLOCK * frames + WIDTH) + WIDTH),
    )
    state.prior[layout.bits * frames :] = np.inf
    state.beliefs[:, layout.bits * frames :] = np.inf
    return state


@subroutine
def sweep_one(layout: Layout, state: State, current: int) -> None:
    """Compute the other row of beliefs from row `current`."""
    edge_bit, messages, scratch = layout.edge_bit, state.messages, state.scratch
    old, new = state.beliefs[current], state.beliefs[1 - current]
    _copy(state.prior, new)
    minus_one = splat(-1.0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last, WIDTH):
            field = add_scaled(gather(edge_bit, edge, old), minus_one, load(messages, edge))
            _hear(scratch, edge - first, field)
        _leave_one_out(scratch, (last - first) // BLOCK, BLOCK, state.signs, block * BLOCK)
        for edge in range(first, last, WIDTH):
            store(messages, edge, _reply(scratch, edge - first))
        for vector in range(first, last, WIDTH):
            for lane in range(WIDTH):
                edge_index = np.uint64(vector + lane)
                new[edge_bit[edge_index]] += messages[edge_index]


@subroutine
def sweep_many(layout: Layout, state: State, current: int, recall: Floats) -> None:
    """As `sweep_one`, for 16 frames. `recall` is −1, or 0 in a lane whose frame is new."""
    edge_bit, messages, scratch = layout.edge_bit, state.messages, state.scratch
    old, new = state.beliefs[current], state.beliefs[1 - current]
    _copy(state.prior, new)
    factor = load(recall, 0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last):
            bit = edge_bit[np.uint64(edge)] * WIDTH
            prefetch(new, bit)
            field = add_scaled(load(old, bit), factor, load(messages, edge * WIDTH))
            _hear(scratch, (edge - first) * WIDTH, field)
        row = BLOCK * WIDTH
        _leave_one_out(scratch, (last - first) // BLOCK, row, state.signs, block * row)
        for edge in range(first, last):
            ahead = edge + last - first
            prefetch(old, edge_bit[np.uint64(ahead)] * WIDTH)
            prefetch(messages, ahead * WIDTH)
            message = _reply(scratch, (edge - first) * WIDTH)
            store(messages, edge * WIDTH, message)
            bit = edge_bit[np.uint64(edge)] * WIDTH
            store(new, bit, add(load(new, bit), message))


@subroutine
def _leave_one_out(scratch: Floats, degree: int, row: int, signs: Floats, first_sign: int) -> None:
    """Replace each edge's doubt and sign by those of its check's syndrome and other edges.

    Prefixes and suffixes avoid taking the edge's own value out, which may be infinite.
    """
    prefixes = 2 * degree * row
    for column in range(0, row, WIDTH):
        parity, running = load(signs, first_sign + column), splat(LEAST_DOUBT)
        for slot in range(degree):
            place = 2 * (column + slot * row)
            store(scratch, prefixes + slot * WIDTH, running)
            running = combine(load(scratch, place), running)
            parity = xor(parity, load(scratch, place + WIDTH))
        running = splat(LEAST_DOUBT)
        for slot in range(degree - 1, -1, -1):
            place = 2 * (column + slot * row)
            own = load(scratch, place)
            store(scratch, place, combine(running, load(scratch, prefixes + slot * WIDTH)))
            store(scratch, place + WIDTH, xor(parity, load(scratch, place + WIDTH)))
            running = combine(running, own)


@subroutine
def _hear(scratch: Floats, place: int, field: Any) -> None:
    store(scratch, 2 * place, doubt_of(field))
    store(scratch, 2 * place + WIDTH, field)


@subroutine
def _reply(scratch: Floats, place: int) -> Any:
    return llr_of(load(scratch, 2 * place), load(scratch, 2 * place + WIDTH))


@subroutine
def _copy(source: Floats, target: Floats) -> None:
    for place in range(0, source.size, WIDTH):
        store(target, place, load(source, place))
