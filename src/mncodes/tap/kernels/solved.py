"""Whether a frame is *solved*: the signs of its beliefs satisfy every check, and none is 0."""

from mncodes.kernels.jit import subroutine
from mncodes.kernels.lanes import WIDTH, gather, load, load_one, sign_lanes, xor, zero_lanes
from mncodes.tap.kernels.layout import BLOCK, Layout
from mncodes.tap.kernels.state import Floats, State


@subroutine
def is_solved(layout: Layout, beliefs: Floats, syndrome_signs: Floats) -> bool:
    """Whether one frame is solved. Usually the first few checks say no.

    A bit's belief is at `layout.spacing` times its number, which `edge_place` lists by edge.
    """
    for block in range(layout.block_start.size - 1):
        parities = load(syndrome_signs, block * BLOCK)
        for edge in range(layout.block_start[block], layout.block_start[block + 1], BLOCK):
            parities = xor(parities, gather(layout.edge_place, edge, beliefs))
        if sign_lanes(parities):
            return False
    undecided = 0
    for bit in range(layout.bits):
        undecided += load_one(beliefs, layout.spacing * bit) == 0
    return undecided == 0


@subroutine
def solved_lanes(layout: Layout, state: State, beliefs: Floats, candidates: int) -> int:
    """The mask of the lanes, among the mask `candidates`, whose frames are solved.

    `beliefs` holds 16 frames. Their signs are first packed into `state.negative_lanes`, a mask
    for each bit, so that one integer xor serves an edge in all frames.
    """
    negative = state.negative_lanes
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
            violated = sign_lanes(load(state.syndrome_signs, (block * BLOCK + check) * WIDTH))
            edge = first + check
            while edge < last:
                violated ^= negative[load_one(layout.edge_bit, edge)]
                edge += BLOCK
            candidates &= ~violated
    return candidates
