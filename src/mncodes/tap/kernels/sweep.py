"""One flooding iteration of sum-product, on one frame or on 16 at once.

A bit's belief is its prior plus its checks' messages. It tells each check its belief less that
check's message. With one frame a vector holds 16 checks; with 16 frames it holds one check of
each. Both do the same arithmetic in the same order, so their results agree to the last bit.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import subroutine
from mncodes.kernels.lanes import (
    WIDTH,
    aligned_zeros,
    gather,
    load,
    load_one,
    prefetch,
    splat,
    store,
    xor,
)
from mncodes.tap.kernels.check_rule import (
    LEAST_DOUBT,
    add,
    add_scaled,
    combine,
    doubt_of,
    llr_of,
)
from mncodes.tap.kernels.layout import BLOCK, LOOK_AHEAD, Layout

Floats = NDArray[np.float32]

_LEAD = 3 * WIDTH
"""Edges by which gathering runs ahead of the arithmetic."""

_FETCH_LEAD = 6 * WIDTH
"""Edges by which prefetching runs ahead of gathering, in a long code."""


class State(NamedTuple):
    """Work arrays for one frame or for 16, with the frames interleaved."""

    prior: Floats
    beliefs: Floats
    """Two rows, which take turns as the current and the next beliefs."""
    turns: Floats
    """The same two while one frame floods, at the layout's spacing."""
    messages: Floats
    """From checks to bits, as LLRs."""
    signs: Floats
    """Each check's syndrome, as ±1."""
    scratch: Floats
    heard: Floats
    """One block's cavity fields, in the layered schedule."""
    recall: Floats
    """For each of 16 frames: −1, or 0 if it is new, and its lane's messages are another's."""
    negative: NDArray[np.uint16]
    """For each bit, a mask of the frames in which its belief is negative."""


def allocate(layout: Layout, frames: int) -> State:
    vectors = layout.bits // WIDTH + 1  # with room for the spare bit
    bit_values = vectors * WIDTH * frames
    state = State(
        prior=aligned_zeros(bit_values),
        beliefs=aligned_zeros(2 * bit_values).reshape(2, -1),
        turns=aligned_zeros(2 * bit_values * (frames == 1)),
        messages=aligned_zeros(int(layout.block_start[-1]) * frames),
        signs=aligned_zeros(layout.check_row.size * frames),
        scratch=aligned_zeros((layout.max_degree + 2) * (BLOCK * frames + WIDTH)),
        heard=aligned_zeros(layout.max_degree * BLOCK * frames),
        recall=aligned_zeros(WIDTH),
        negative=np.zeros((layout.bits + 1) * (frames > 1), np.uint16),
    )
    state.prior[layout.bits * frames :] = np.inf
    state.beliefs[:, layout.bits * frames :] = np.inf
    return state


@subroutine
def sweep_one(layout: Layout, state: State, old: Floats, new: Floats) -> None:
    """Compute `new` beliefs from the `old`. Both have the layout's spacing."""
    edge_place, messages, scratch = layout.edge_place, state.messages, state.scratch
    spread(state.prior, new, layout.spacing)
    minus_one = splat(-1.0)
    # Scalar gathers and scatters run some way ahead of and behind the vector arithmetic, so that
    # neither waits for the other.
    gathered = scattered = np.int64(0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last, WIDTH):
            while gathered < min(edge + _LEAD, messages.size):
                beliefs = gather(edge_place, gathered, old)
                cavity_fields = add_scaled(beliefs, minus_one, load(messages, gathered))
                store(messages, gathered, cavity_fields)
                gathered += WIDTH
                fetched = gathered + _FETCH_LEAD
                if layout.spacing == 2 and fetched <= messages.size:
                    for ahead in range(fetched - WIDTH, fetched):
                        prefetch(old, edge_place[np.uint64(ahead)])
            store(scratch, BLOCK + edge - first, doubt_of(load(messages, edge)))
        leave_one_out(state, block, messages, first, (last - first) // BLOCK, BLOCK)
        for edge in range(first, last, WIDTH):
            store(messages, edge, reply(state, messages, edge, edge - first, BLOCK))
            if scattered < edge - WIDTH:
                _scatter(edge_place, messages, scattered, new)
                scattered += WIDTH
    for edge in range(scattered, messages.size, WIDTH):
        _scatter(edge_place, messages, edge, new)


@subroutine
def sweep_many(layout: Layout, state: State, current: int) -> None:
    """As `sweep_one`, for 16 frames, from row `current` of their beliefs to the other."""
    edge_bit, messages, scratch = layout.edge_bit, state.messages, state.scratch
    old, new = state.beliefs[current], state.beliefs[1 - current]
    copy(state.prior, new)
    factor, row = load(state.recall, 0), BLOCK * WIDTH
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last):
            bit = edge_bit[np.uint64(edge)] * WIDTH
            prefetch(old, edge_bit[np.uint64(edge + LOOK_AHEAD)] * WIDTH)
            prefetch(messages, (edge + LOOK_AHEAD) * WIDTH)
            field = add_scaled(load(old, bit), factor, load(messages, edge * WIDTH))
            store(messages, edge * WIDTH, field)
            store(scratch, row + (edge - first) * WIDTH, doubt_of(field))
        leave_one_out(state, block, messages, first * WIDTH, (last - first) // BLOCK, row)
        for edge in range(first, last):
            prefetch(new, edge_bit[np.uint64(edge + LOOK_AHEAD)] * WIDTH)
            message = reply(state, messages, edge * WIDTH, (edge - first) * WIDTH, row)
            store(messages, edge * WIDTH, message)
            bit = edge_bit[np.uint64(edge)] * WIDTH
            store(new, bit, add(load(new, bit), message))


@subroutine
def leave_one_out(
    state: State, block: int, heard: Floats, first: int, degree: int, row: int
) -> None:
    """Replace each edge's doubt by that of its check's other edges, and note each check's parity.

    The cavity fields start at heard[first].
    The scratch holds a row of parities, a row of doubts for each slot, and one check's prefixes.
    Prefixes and suffixes avoid taking the edge's own doubt out, which may be infinite.
    """
    scratch, prefixes = state.scratch, (degree + 1) * row
    for column in range(0, row, WIDTH):
        parity = load(state.signs, block * row + column)
        for slot in range(degree):
            parity = xor(parity, load(heard, first + slot * row + column))
        store(scratch, column, parity)
        if degree < 2:
            store(scratch, row + column, splat(LEAST_DOUBT))
            continue
        prefix = load(scratch, row + column)
        for slot in range(1, degree - 1):
            store(scratch, prefixes + slot * WIDTH, prefix)
            prefix = combine(load(scratch, (slot + 1) * row + column), prefix)
        suffix = load(scratch, degree * row + column)
        store(scratch, degree * row + column, prefix)
        for slot in range(degree - 2, 0, -1):
            place = (slot + 1) * row + column
            own = load(scratch, place)
            store(scratch, place, combine(suffix, load(scratch, prefixes + slot * WIDTH)))
            suffix = combine(suffix, own)
        store(scratch, row + column, suffix)


@subroutine
def reply(state: State, heard: Floats, edge: int, place: int, row: int) -> Any:
    """A check's message on the edge whose cavity field is at heard[edge]."""
    column = place & (row - 1)  # place mod row, which is a power of two
    parity, own_sign = load(state.scratch, column), load(heard, edge)
    sign = xor(parity, own_sign)
    return llr_of(load(state.scratch, row + place), sign)


@subroutine
def _scatter(edge_place: NDArray, messages: Floats, first: int, beliefs: Floats) -> None:
    for lane in range(WIDTH):
        edge = np.uint64(first + lane)
        beliefs[edge_place[edge]] += messages[edge]


@subroutine
def copy(source: Floats, target: Floats) -> None:
    for place in range(0, source.size, WIDTH):
        store(target, place, load(source, place))


@subroutine
def spread(source: Floats, target: Floats, spacing: int) -> None:
    """Copy to every place of the target, or to every second."""
    if spacing == 1:
        copy(source, target)
    else:
        for place in range(source.size):
            target[np.uint64(2 * place)] = load_one(source, place)
