"""The arrays that a decoder works in."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import subroutine
from mncodes.kernels.lanes import WIDTH, aligned_zeros, load, store
from mncodes.tap.kernels.layout import BLOCK, Layout

Floats = NDArray[np.float32]


class State(NamedTuple):
    """Work arrays for one frame, or for 16 with the frames interleaved."""

    prior: Floats
    """Each bit's prior LLR. After the real bits come spare ones at +inf, for padding checks."""
    beliefs: Floats
    """Two rows like `prior`: the current beliefs, and the next or the previous ones."""
    spaced_beliefs: Floats
    """The two rows while one frame floods: one after the other, or alternating bit by bit."""
    messages: Floats
    """Each edge's LLR, from its check to its bit."""
    syndrome_signs: Floats
    """Each check's (−1)^syndrome."""
    scratch: Floats
    """Work space for one block, in rows of 16 floats a frame: a row for the checks' parities, a row
    for the sizes of each slot's fields (as coth(|h|/2) − 1), and then a vector for each slot."""
    block_fields: Floats
    """One block's cavity fields, in the layered schedule."""
    ceilings: Floats
    """For each lane, where its frame's messages saturate if it has large priors, and else 0."""
    large_sizes: Floats
    """Like `block_fields`: the sizes of messages that `check_rule` cannot reach."""
    message_factor: Floats
    """For each of 16 frames, the factor in cavity field = belief + factor·message. It is −1, but 0
    in a frame's first sweep, when its lane still holds the messages of the frame before."""
    negative_lanes: NDArray[np.uint16]
    """For each bit, the mask of the frames in which its belief is negative."""


def allocate(layout: Layout, frames: int) -> State:
    """A state for 1 or 16 `frames`: all zeros, but for the spare bits."""
    vectors = layout.bits // WIDTH + 1  # with room for at least one spare bit
    bit_values = vectors * WIDTH * frames
    edges = int(layout.block_start[-1])
    state = State(
        prior=aligned_zeros(bit_values),
        beliefs=aligned_zeros(2 * bit_values).reshape(2, -1),
        spaced_beliefs=aligned_zeros(2 * bit_values if frames == 1 else 0),
        messages=aligned_zeros(edges * frames),
        syndrome_signs=aligned_zeros(layout.check_row.size * frames),
        # A row for the parities, and one more since a check without bits also writes slot 0.
        scratch=aligned_zeros((layout.max_degree + 2) * (BLOCK * frames + WIDTH)),
        block_fields=aligned_zeros(layout.max_degree * BLOCK * frames),
        ceilings=aligned_zeros(WIDTH),
        large_sizes=aligned_zeros(layout.max_degree * BLOCK * frames),
        message_factor=aligned_zeros(WIDTH),
        negative_lanes=np.zeros(layout.bits + 1 if frames > 1 else 0, np.uint16),
    )
    state.prior[layout.bits * frames :] = np.inf
    state.beliefs[:, layout.bits * frames :] = np.inf
    return state


@subroutine
def copy(source: Floats, target: Floats) -> None:
    """Copy `source`, a whole number of vectors, to the start of `target`."""
    for place in range(0, source.size, WIDTH):
        store(target, place, load(source, place))
