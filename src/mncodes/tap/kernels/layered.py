"""The layered schedule: each block of checks passes its news to its bits at once.

Later blocks of the same sweep then hear it, which about halves the iterations. The fixed points
are those of flooding. A sweep works on row 0 of the beliefs, and takes three steps on each block:

1. Form each edge's cavity field, belief − old message, in `state.block_fields`. Put its coth
   excess, coth(|field|/2) − 1, into `state.scratch`, after one row for the parities.
2. `leave_one_out` combines, for each edge, the excesses of its check's other edges.
3. `reply` turns these into the new messages, and each bit's belief gains new − old message.

`add_scaled(a, factor, b)` is a + factor·b, and `copy(a, b)` copies a into b.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDTH, gather, load, prefetch, splat, store
from mncodes.tap.kernels.check_block import leave_one_out, reply
from mncodes.tap.kernels.check_rule import add, add_scaled, coth_excess_of
from mncodes.tap.kernels.frame_queue import FEWEST_LANES, Batch, refill, retire
from mncodes.tap.kernels.layout import BLOCK, LOOK_AHEAD, Layout
from mncodes.tap.kernels.solved import is_solved
from mncodes.tap.kernels.state import State, copy

_FLOATS_IN_SECOND_CACHE = 200_000
"""About what a second-level cache holds, 0.8 MB. Fetching ahead pays only for longer arrays."""


@kernel
def iterate(layout: Layout, state: State, steps: int, early_stop: bool) -> tuple[int, bool]:
    """Sweep one frame `steps` times, and return the sweeps made and whether every check holds.

    With `early_stop` it ends once they do. The messages and row 0 of the beliefs are advanced in
    place. If all `steps` are made, row 1 ends with the beliefs of one sweep earlier.
    """
    for done in range(1, steps + 1):
        if done == steps:
            copy(state.beliefs[0], state.beliefs[1])
        _sweep_one_frame(layout, state)
        if early_stop and is_solved(layout, state.beliefs[0], state.syndrome_signs):
            return done, True
    return steps, is_solved(layout, state.beliefs[0], state.syndrome_signs)


@kernel
def decode_in_lanes(layout: Layout, state: State, batch: Batch, lane_frame: NDArray) -> int:
    """Decode the batch 16 frames at a time, and return the current row of the beliefs: always 0.

    `refill` gives idle lanes new frames; `retire` writes finished ones back into `batch`.
    `lane_frame` holds each lane's frame, and starts all idle (−1). The last frames, too few to
    fill the lanes, stay in it and in `state` for the caller to finish.
    """
    current = 0
    # `refill` returns how many lanes are busy. These sweeps never read `state.prior`.
    while refill(layout, state, current, batch, lane_frame, with_prior=False) >= FEWEST_LANES:
        _sweep_16_frames(layout, state)
        state.message_factor[:] = -1  # every lane's messages are now its own frame's
        retire(layout, state, current, batch, lane_frame)
    return current


@subroutine
def _sweep_one_frame(layout: Layout, state: State) -> None:
    """One sweep of one frame. Updates the messages and the beliefs of `state` in place."""
    edge_bit, messages, fields = layout.edge_bit, state.messages, state.block_fields
    beliefs, minus_one = state.beliefs[0], splat(-1.0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        # All loads are begun before any is waited for.
        for edge in range(first, last, WIDTH):
            field = add_scaled(gather(edge_bit, edge, beliefs), minus_one, load(messages, edge))
            store(fields, edge - first, field)
        for place in range(0, last - first, WIDTH):
            store(state.scratch, BLOCK + place, coth_excess_of(load(fields, place)))
            # Meanwhile, fetch the beliefs of the next block.
            if layout.bits > _FLOATS_IN_SECOND_CACHE and last + place < messages.size:
                for lane in range(WIDTH):
                    prefetch(beliefs, edge_bit[np.uint64(last + place + lane)])
        degree = (last - first) // BLOCK
        is_large = leave_one_out(state, block, fields, 0, degree, BLOCK)
        # Once a field is answered, its place holds the change in its edge's message.
        for edge in range(first, last, WIDTH):
            message = reply(state, fields, edge - first, edge - first, BLOCK, is_large)
            store(fields, edge - first, add_scaled(message, minus_one, load(messages, edge)))
            store(messages, edge, message)
        # Changes are added, so two checks of one block may share a bit.
        for edge in range(first, last, WIDTH):
            for lane in range(WIDTH):
                change = fields[np.uint64(edge + lane - first)]
                beliefs[edge_bit[np.uint64(edge + lane)]] += change


@subroutine
def _sweep_16_frames(layout: Layout, state: State) -> None:
    """One sweep of 16 frames at once. Updates the messages and the beliefs of `state` in place.

    `state.message_factor` is −1, but 0 in the lane of a new frame, which must ignore the messages
    that it finds there.
    """
    edge_bit, messages, fields = layout.edge_bit, state.messages, state.block_fields
    beliefs, factor = state.beliefs[0], load(state.message_factor, 0)
    row = BLOCK * WIDTH  # the floats in one slot of a block
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last):
            bit, place = edge_bit[np.uint64(edge)] * WIDTH, (edge - first) * WIDTH
            field = add_scaled(load(beliefs, bit), factor, load(messages, edge * WIDTH))
            store(fields, place, field)
            store(state.scratch, row + place, coth_excess_of(field))
        degree = (last - first) // BLOCK
        is_large = leave_one_out(state, block, fields, 0, degree, row)
        for edge in range(first, last):
            if messages.size > _FLOATS_IN_SECOND_CACHE:
                # This block is in the cache by now, which leaves room to fetch the next.
                # `edge_bit` ends LOOK_AHEAD entries after the last edge.
                coming = min(edge + last - first, messages.size // WIDTH + LOOK_AHEAD - 1)
                prefetch(beliefs, edge_bit[np.uint64(coming)] * WIDTH)
                prefetch(messages, coming * WIDTH)
            bit, place = edge_bit[np.uint64(edge)] * WIDTH, (edge - first) * WIDTH
            message = reply(state, fields, place, place, row, is_large)
            change = add_scaled(message, factor, load(messages, edge * WIDTH))
            store(messages, edge * WIDTH, message)
            store(beliefs, bit, add(load(beliefs, bit), change))
