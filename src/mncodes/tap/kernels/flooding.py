"""The flooding schedule: every check hears the old beliefs, and the new are built from the priors.

A sweep takes three steps on each block of checks:

1. Form each edge's cavity field, old belief − old message, and keep it in the message's place.
   Put its coth excess, coth(|field|/2) − 1, into `state.scratch`, after one row for the parities.
2. `leave_one_out` combines, for each edge, the excesses of its check's other edges.
3. `reply` turns these into the new messages, which are stored and added to the new beliefs.

`add_scaled(a, factor, b)` is a + factor·b, and `copy(a, b)` copies a into b. `reference.tap_step`
is the plain version.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDTH, gather, load, load_one, prefetch, splat, store
from mncodes.tap.kernels.check_block import leave_one_out, reply
from mncodes.tap.kernels.check_rule import add, add_scaled, coth_excess_of
from mncodes.tap.kernels.frame_queue import FEWEST_LANES, Batch, refill, retire
from mncodes.tap.kernels.layout import BLOCK, LOOK_AHEAD, Layout
from mncodes.tap.kernels.solved import is_solved
from mncodes.tap.kernels.state import Floats, State, copy

_GATHER_LEAD = 3 * WIDTH
"""Edges by which gathering runs ahead of the arithmetic, so that neither waits for the other."""

_FETCH_LEAD = 6 * WIDTH
"""Edges by which prefetching runs ahead of gathering, in a code too long for the cache."""


@kernel
def iterate(layout: Layout, state: State, steps: int, early_stop: bool) -> tuple[int, bool]:
    """Sweep one frame `steps` times, and return the sweeps made and whether every check holds.

    With `early_stop` it ends once they do. The messages and row 0 of the beliefs are advanced in
    place; row 1 ends with the beliefs of one sweep earlier.
    """
    # The sweeps work on two copies of the beliefs. At a `spacing` of 1 these lie one after the
    # other. At 2, for long codes, they alternate bit by bit, and so share each cache miss.
    second_copy = 1 if layout.spacing == 2 else state.prior.size
    new, old = state.spaced_beliefs, state.spaced_beliefs[second_copy:]
    _spread(state.beliefs[0], new, layout.spacing)
    done, solved = 0, False
    while done < steps and not solved:
        old, new = new, old
        _sweep_one_frame(layout, state, old, new)
        done += 1
        solved = early_stop and is_solved(layout, new, state.syndrome_signs)
    for bit in range(layout.bits):
        state.beliefs[0, bit] = load_one(new, layout.spacing * bit)
        state.beliefs[1, bit] = load_one(old, layout.spacing * bit)
    return done, solved or is_solved(layout, new, state.syndrome_signs)


@kernel
def decode_in_lanes(layout: Layout, state: State, batch: Batch, lane_frame: NDArray) -> int:
    """Decode the batch 16 frames at a time, and return the row of `state.beliefs` that is current.

    `refill` gives idle lanes new frames; `retire` writes finished ones back into `batch`.
    `lane_frame` holds each lane's frame, and starts all idle (−1). The last frames, too few to
    fill the lanes, stay in it and in `state` for the caller to finish.
    """
    current = np.int64(0)
    # `refill` returns how many lanes are busy. Flooding needs `state.prior` in every sweep.
    while refill(layout, state, current, batch, lane_frame, with_prior=True) >= FEWEST_LANES:
        _sweep_16_frames(layout, state, current)
        current = 1 - current
        state.message_factor[:] = -1  # every lane's messages are now its own frame's
        retire(layout, state, current, batch, lane_frame)
    return int(current)


@subroutine
def _sweep_one_frame(layout: Layout, state: State, old: Floats, new: Floats) -> None:
    """One sweep of one frame: updates `state.messages`, and fills `new` from the `old` beliefs.

    In both, a bit is at `layout.spacing` times its number, which `edge_place` lists by edge.
    """
    edge_place, messages, scratch = layout.edge_place, state.messages, state.scratch
    _spread(state.prior, new, layout.spacing)
    minus_one = splat(-1.0)
    # Beliefs are read (gathered) some way ahead of the vector arithmetic, and added to (scattered)
    # some way behind it, so that neither waits for the other. These count the edges done.
    gathered = scattered = np.int64(0)
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last, WIDTH):
            while gathered < min(edge + _GATHER_LEAD, messages.size):
                beliefs = gather(edge_place, gathered, old)
                cavity_fields = add_scaled(beliefs, minus_one, load(messages, gathered))
                store(messages, gathered, cavity_fields)
                gathered += WIDTH
                fetched = gathered + _FETCH_LEAD
                if layout.spacing == 2 and fetched <= messages.size:
                    for ahead in range(fetched - WIDTH, fetched):
                        prefetch(old, edge_place[np.uint64(ahead)])
            store(scratch, BLOCK + edge - first, coth_excess_of(load(messages, edge)))
        degree = (last - first) // BLOCK
        is_large = leave_one_out(state, block, messages, first, degree, BLOCK)
        for edge in range(first, last, WIDTH):
            store(messages, edge, reply(state, messages, edge, edge - first, BLOCK, is_large))
            if scattered < edge - WIDTH:
                _scatter(edge_place, messages, scattered, new)
                scattered += WIDTH
    for edge in range(scattered, messages.size, WIDTH):
        _scatter(edge_place, messages, edge, new)


@subroutine
def _sweep_16_frames(layout: Layout, state: State, current: int) -> None:
    """One sweep of 16 frames: updates `state.messages`, and fills the other row of the beliefs.

    The old beliefs are in row `current`. `state.message_factor` is −1, but 0 in the lane of a new
    frame, which must ignore the messages that it finds there.
    """
    edge_bit, messages, scratch = layout.edge_bit, state.messages, state.scratch
    old, new = state.beliefs[current], state.beliefs[1 - current]
    copy(state.prior, new)
    factor = load(state.message_factor, 0)
    row = BLOCK * WIDTH  # the floats in one slot of a block
    for block in range(layout.block_start.size - 1):
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for edge in range(first, last):
            bit = edge_bit[np.uint64(edge)] * WIDTH
            prefetch(old, edge_bit[np.uint64(edge + LOOK_AHEAD)] * WIDTH)
            prefetch(messages, (edge + LOOK_AHEAD) * WIDTH)
            field = add_scaled(load(old, bit), factor, load(messages, edge * WIDTH))
            store(messages, edge * WIDTH, field)
            store(scratch, row + (edge - first) * WIDTH, coth_excess_of(field))
        degree = (last - first) // BLOCK
        is_large = leave_one_out(state, block, messages, first * WIDTH, degree, row)
        for edge in range(first, last):
            prefetch(new, edge_bit[np.uint64(edge + LOOK_AHEAD)] * WIDTH)
            message = reply(state, messages, edge * WIDTH, (edge - first) * WIDTH, row, is_large)
            store(messages, edge * WIDTH, message)
            bit = edge_bit[np.uint64(edge)] * WIDTH
            store(new, bit, add(load(new, bit), message))


@subroutine
def _scatter(edge_place: NDArray, messages: Floats, first: int, beliefs: Floats) -> None:
    """Add the messages of 16 edges, from `first` on, each to `beliefs[edge_place[edge]]`."""
    for lane in range(WIDTH):
        edge = np.uint64(first + lane)
        beliefs[edge_place[edge]] += messages[edge]


@subroutine
def _spread(source: Floats, target: Floats, spacing: int) -> None:
    """Set target[spacing·i] = source[i], for a `spacing` of 1 or 2."""
    if spacing == 1:
        copy(source, target)
    else:
        for place in range(source.size):
            target[np.uint64(2 * place)] = load_one(source, place)
