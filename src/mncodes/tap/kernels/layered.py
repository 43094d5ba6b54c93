"""The layered schedule: each block of checks passes its news to its bits at once.

Later blocks of the same iteration then hear it, which about halves the iterations. The fixed
points are those of flooding. Only the first row of beliefs is used.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDTH, gather, load, prefetch, splat, store
from mncodes.tap.kernels.check_rule import add, add_scaled, doubt_of
from mncodes.tap.kernels.layout import BLOCK, LOOK_AHEAD, Layout
from mncodes.tap.kernels.schedule import FEWEST_LANES, Batch, is_solved, refill, retire
from mncodes.tap.kernels.sweep import State, copy, leave_one_out, reply

_FLOATS_IN_SECOND_CACHE = 200_000
"""Fetching ahead pays only for more than this."""


@kernel
def iterate(layout: Layout, state: State, steps: int, early_stop: bool) -> tuple[int, bool]:
    """As `schedule.iterate`."""
    for done in range(1, steps + 1):
        if done == steps:
            copy(state.beliefs[0], state.beliefs[1])
        _sweep_one(layout, state)
        if early_stop and is_solved(layout, state.beliefs[0], state.signs):
            return done, True
    return steps, is_solved(layout, state.beliefs[0], state.signs)


@kernel
def decode_in_lanes(layout: Layout, state: State, batch: Batch, lane_frame: NDArray) -> int:
    """As `schedule.decode_in_lanes`."""
    while refill(layout, state, 0, batch, lane_frame, False) >= FEWEST_LANES:
        _sweep_many(layout, state)
        state.recall[:] = -1
        retire(layout, state, 0, batch, lane_frame)
    return 0


@subroutine
def _sweep_one(layout: Layout, state: State) -> None:
    edge_bit, messages, heard = layout.edge_bit, state.messages, state.heard
    beliefs, minus_one = state.beliefs[0], splat(-1.0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        # All loads are begun before any is waited for.
        for edge in range(first, last, WIDTH):
            field = add_scaled(gather(edge_bit, edge, beliefs), minus_one, load(messages, edge))
            store(heard, edge - first, field)
        for place in range(0, last - first, WIDTH):
            store(state.scratch, BLOCK + place, doubt_of(load(heard, place)))
            if layout.bits > _FLOATS_IN_SECOND_CACHE and last + place < messages.size:
                for lane in range(WIDTH):
                    prefetch(beliefs, edge_bit[np.uint64(last + place + lane)])
        leave_one_out(state, block, heard, 0, (last - first) // BLOCK, BLOCK)
        for edge in range(first, last, WIDTH):
            message = reply(state, heard, edge - first, edge - first, BLOCK)
            store(heard, edge - first, add_scaled(message, minus_one, load(messages, edge)))
            store(messages, edge, message)
        # Changes are added, so two checks of one block may share a bit.
        for edge in range(first, last, WIDTH):
            for lane in range(WIDTH):
                change = heard[np.uint64(edge + lane - first)]
                beliefs[edge_bit[np.uint64(edge + lane)]] += change


@subroutine
def _sweep_many(layout: Layout, state: State) -> None:
    """As `_sweep_one`, for 16 frames."""
    edge_bit, messages, heard = layout.edge_bit, state.messages, state.heard
    beliefs, factor, row = state.beliefs[0], load(state.recall, 0), BLOCK * WIDTH
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last):
            bit, place = edge_bit[np.uint64(edge)] * WIDTH, (edge - first) * WIDTH
            field = add_scaled(load(beliefs, bit), factor, load(messages, edge * WIDTH))
            store(heard, place, field)
            store(state.scratch, row + place, doubt_of(field))
        leave_one_out(state, block, heard, 0, (last - first) // BLOCK, row)
        for edge in range(first, last):
            if messages.size > _FLOATS_IN_SECOND_CACHE:
                # These are in the cache by now, which leaves room to fetch the next block's.
                coming = min(edge + last - first, messages.size // WIDTH + LOOK_AHEAD - 1)
                prefetch(beliefs, edge_bit[np.uint64(coming)] * WIDTH)
                prefetch(messages, coming * WIDTH)
            bit, place = edge_bit[np.uint64(edge)] * WIDTH, (edge - first) * WIDTH
            message = reply(state, heard, place, place, row)
            change = add_scaled(message, factor, load(messages, edge * WIDTH))
            store(messages, edge * WIDTH, message)
            store(beliefs, bit, add(load(beliefs, bit), change))
