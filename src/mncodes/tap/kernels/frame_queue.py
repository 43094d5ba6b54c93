"""Keeping all 16 lanes busy across a batch: a lane whose frame finishes takes the next at once.

`lane_frame` holds the number of the frame in each lane, or IDLE. A schedule repeats `refill`, a
sweep and `retire`. `current` is the row of `state.beliefs` that holds the latest beliefs.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import subroutine
from mncodes.kernels.lanes import WIDTH, load_one, take_ticket
from mncodes.tap.kernels.large_llrs import ceiling_of
from mncodes.tap.kernels.layout import Layout
from mncodes.tap.kernels.progress import STRIDE, Deadlines, look_for_progress
from mncodes.tap.kernels.solved import solved_lanes
from mncodes.tap.kernels.state import State

FEWEST_LANES = WIDTH // 2
"""With fewer frames than this, decoding them one by one is faster."""

IDLE = -1

_TILE = 128
"""Bits moved in or out of one lane before the next, so that lanes share each cache miss."""


class Batch(NamedTuple):
    """A queue of frames that threads share, and each frame's result."""

    llr: NDArray[np.float32]
    """The priors, frames by bits. A finished frame's row is replaced by its posterior."""
    syndrome: NDArray[np.uint8]
    """A row for each frame, or one for all."""
    iterations: NDArray[np.int64]
    """Those made so far on each frame."""
    converged: NDArray[np.bool_]
    next_frame: NDArray[np.int64]
    """One counter: the first frame that no lane has taken."""
    deadlines: Deadlines
    early_stop: bool
    """Whether a frame ends as soon as every check holds."""


@subroutine
def refill(
    layout: Layout, state: State, current: int, batch: Batch, lane_frame: NDArray, with_prior: bool
) -> int:
    """Give each idle lane a frame from the queue, and return how many lanes are busy.

    The frame's priors become the lane's beliefs, and also its `state.prior` if `with_prior`.
    Its syndrome is loaded too, unless all frames share one, which the caller must have loaded.
    """
    beliefs = state.beliefs[current]
    busy = fresh_lanes = 0
    for lane in range(WIDTH):
        if lane_frame[lane] == IDLE:
            frame = take_ticket(batch.next_frame)  # reads and counts up, safely among threads
            state.ceilings[lane] = 0
            if frame < batch.llr.shape[0]:
                lane_frame[lane] = frame
                state.ceilings[lane] = ceiling_of(batch.llr[frame])
                state.message_factor[lane] = 0  # the lane's old messages count for nothing
                fresh_lanes |= 1 << lane
        busy += lane_frame[lane] != IDLE
    if not fresh_lanes:
        return busy
    has_own_syndrome = batch.syndrome.shape[0] > 1
    for first in range(0, max(layout.bits, layout.check_row.size), _TILE):
        last_bit = min(first + _TILE, layout.bits)
        last_check = min(first + _TILE, layout.check_row.size)
        for lane, frame in enumerate(lane_frame):
            if not _has_lane(fresh_lanes, lane):
                continue
            llr = batch.llr[frame]
            for bit in range(first, last_bit):
                beliefs[np.uint64(bit * WIDTH + lane)] = load_one(llr, bit)
            if with_prior:
                for bit in range(first, last_bit):
                    state.prior[np.uint64(bit * WIDTH + lane)] = load_one(llr, bit)
            if has_own_syndrome:
                syndrome = batch.syndrome[frame]
                for check in range(first, last_check):
                    # A check that only pads its block has row −1, and is even.
                    row = layout.check_row[check]
                    is_odd = syndrome[max(row, 0)] & (row >= 0)
                    state.syndrome_signs[np.uint64(check * WIDTH + lane)] = 1 - 2 * is_odd
    return busy


@subroutine
def retire(layout: Layout, state: State, current: int, batch: Batch, lane_frame: NDArray) -> None:
    """Count a sweep for every busy lane, and make idle those whose frames are finished.

    A frame finishes at its deadline or, with early stopping, once every check holds.
    Its beliefs then go to `batch.llr`, and whether every check holds to `batch.converged`.
    """
    beliefs = state.beliefs[current]
    deadlines, end = batch.deadlines, layout.bits * WIDTH
    at_cap = may_stop = 0  # lane masks
    for lane, frame in enumerate(lane_frame):
        if frame != IDLE:
            batch.iterations[frame] += 1
            done = batch.iterations[frame]
            if done % STRIDE == 0 and deadlines.iteration[frame] < deadlines.latest:
                look_for_progress(deadlines, frame, done, beliefs, lane, end, np.int64(WIDTH))
            if done >= deadlines.iteration[frame]:
                at_cap |= 1 << lane
            if batch.early_stop:
                may_stop |= 1 << lane
    solved = solved_lanes(layout, state, beliefs, may_stop | at_cap)
    finished = solved | at_cap
    if not finished:
        return
    for first in range(0, layout.bits, _TILE):
        for lane, frame in enumerate(lane_frame):
            if _has_lane(finished, lane):
                llr = batch.llr[frame]
                for bit in range(first, min(first + _TILE, layout.bits)):
                    llr[np.uint64(bit)] = load_one(beliefs, bit * WIDTH + lane)
    for lane, frame in enumerate(lane_frame):
        if _has_lane(finished, lane):
            batch.converged[frame] = _has_lane(solved, lane)
            lane_frame[lane] = IDLE


@subroutine
def _has_lane(mask: int, lane: int) -> bool:
    return (mask >> lane) & 1 == 1
