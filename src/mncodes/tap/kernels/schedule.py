"""Flooding until a frame is finished, and keeping all 16 lanes busy across a batch."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import (
    WIDTH,
    gather,
    load,
    load_one,
    sign_lanes,
    take_ticket,
    xor,
    zero_lanes,
)
from mncodes.tap.kernels.layout import BLOCK, Layout
from mncodes.tap.kernels.sweep import Floats, State, spread, sweep_many, sweep_one

FEWEST_LANES = WIDTH // 2
"""With fewer frames than this, decoding them one by one is faster."""

IDLE = -1
_TILE = 128
"""Bits moved in or out of one lane before the next, so that lanes share each cache miss."""


class Batch(NamedTuple):
    """A queue of frames that threads share."""

    llr: NDArray[np.float32]
    """The priors; each row is replaced by its posterior."""
    syndrome: NDArray[np.uint8]
    """A row for each frame, or one for all."""
    iterations: NDArray[np.int64]
    converged: NDArray[np.bool_]
    next_frame: NDArray[np.int64]
    max_iterations: int
    early_stop: bool


@kernel
def iterate(layout: Layout, state: State, steps: int, early_stop: bool) -> tuple[int, bool]:
    """Advance one frame, and return the iterations made and whether every check holds.

    The beliefs are in row 0 before and after; row 1 ends with those of one iteration earlier.
    """
    new, old = state.turns, state.turns[1 if layout.spacing == 2 else state.prior.size :]
    spread(state.beliefs[0], new, layout.spacing)
    done, solved = 0, False
    while done < steps and not solved:
        old, new, done = new, old, done + 1
        sweep_one(layout, state, old, new)
        solved = early_stop and is_solved(layout, new, state.signs)
    for bit in range(layout.bits):
        state.beliefs[0, bit] = load_one(new, layout.spacing * bit)
        state.beliefs[1, bit] = load_one(old, layout.spacing * bit)
    return done, solved or is_solved(layout, new, state.signs)


@kernel
def decode_in_lanes(layout: Layout, state: State, batch: Batch, lane_frame: NDArray) -> int:
    """Decode frames from the queue, refilling each lane as its frame finishes.

    All of `lane_frame` starts IDLE. The frames that are too few to fill the lanes stay in it, and
    their beliefs in the row that is returned.
    """
    current = np.int64(0)
    while refill(layout, state, current, batch, lane_frame, True) >= FEWEST_LANES:
        sweep_many(layout, state, current)
        current = 1 - current
        state.recall[:] = -1
        retire(layout, state, current, batch, lane_frame)
    return int(current)


@subroutine
def refill(
    layout: Layout, state: State, current: int, batch: Batch, lane_frame: NDArray, with_prior: bool
) -> int:
    """Give each idle lane a frame from the queue, and return how many lanes are busy."""
    beliefs = state.beliefs[current]
    busy = fresh = 0
    has_own = batch.syndrome.shape[0] > 1
    for lane in range(WIDTH):
        if lane_frame[lane] == IDLE:
            frame = take_ticket(batch.next_frame)
            if frame < batch.llr.shape[0]:
                lane_frame[lane], state.recall[lane] = frame, 0
                fresh |= 1 << lane
        busy += lane_frame[lane] != IDLE
    for first in range(0, max(layout.bits, layout.check_row.size) if fresh else 0, _TILE):
        for lane, frame in enumerate(lane_frame):
            if not fresh >> lane & 1:
                continue
            llr, syndrome = batch.llr[frame], batch.syndrome[frame % batch.syndrome.shape[0]]
            for bit in range(first, min(first + _TILE, layout.bits)):
                beliefs[np.uint64(bit * WIDTH + lane)] = load_one(llr, bit)
            for bit in range(first, min(first + _TILE, layout.bits) * with_prior):
                state.prior[np.uint64(bit * WIDTH + lane)] = load_one(llr, bit)
            # One syndrome for all has been loaded before.
            for check in range(first, min(first + _TILE, layout.check_row.size) * has_own):
                row = layout.check_row[check]
                state.signs[np.uint64(check * WIDTH + lane)] = 1 - 2 * (
                    syndrome[max(row, 0)] & (row >= 0)
                )
    return busy


@subroutine
def retire(layout: Layout, state: State, current: int, batch: Batch, lane_frame: NDArray) -> None:
    beliefs = state.beliefs[current]
    expired = candidates = 0
    for lane, frame in enumerate(lane_frame):
        if frame != IDLE:
            batch.iterations[frame] += 1
            expired |= (batch.iterations[frame] >= batch.max_iterations) << lane
            candidates |= batch.early_stop << lane
    solved = _solved_lanes(layout, state, beliefs, candidates | expired)
    finished = solved | expired
    for first in range(0, layout.bits if finished else 0, _TILE):
        for lane, frame in enumerate(lane_frame):
            if finished >> lane & 1:
                llr = batch.llr[frame]
                for bit in range(first, min(first + _TILE, layout.bits)):
                    llr[np.uint64(bit)] = load_one(beliefs, bit * WIDTH + lane)
    for lane, frame in enumerate(lane_frame):
        if finished >> lane & 1:
            batch.converged[frame] = solved >> lane & 1
            lane_frame[lane] = IDLE


@subroutine
def is_solved(layout: Layout, beliefs: Floats, signs: Floats) -> bool:
    """Whether every check holds and every bit is decided. Usually the first few checks say no."""
    for block in range(layout.block_start.size - 1):
        parities = load(signs, block * BLOCK)
        for edge in range(layout.block_start[block], layout.block_start[block + 1], BLOCK):
            parities = xor(parities, gather(layout.edge_place, edge, beliefs))
        if sign_lanes(parities):
            return False
    undecided = 0
    for bit in range(layout.bits):
        undecided += load_one(beliefs, layout.spacing * bit) == 0
    return undecided == 0


@subroutine
def _solved_lanes(layout: Layout, state: State, beliefs: Floats, candidates: int) -> int:
    """`is_solved` for the lanes in a bit mask. Parities are taken on the signs alone."""
    negative = state.negative
    for bit in range(layout.bits):
        if candidates == 0:
            return 0
        belief = load(beliefs, bit * WIDTH)
        negative[bit] = sign_lanes(belief)
        candidates &= ~zero_lanes(belief)
    for block in range(layout.block_start.size - 1):
        if candidates == 0:
            return 0
        first, last = layout.block_start[block], layout.block_start[block + 1]
        for check in range(BLOCK):
            odd, edge = (
                sign_lanes(load(state.signs, (block * BLOCK + check) * WIDTH)),
                first + check,
            )
            while edge < last:
                odd ^= negative[load_one(layout.edge_bit, edge)]
                edge += BLOCK
            candidates &= ~odd
    return candidates
