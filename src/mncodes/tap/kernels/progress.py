"""Giving a frame more iterations for as long as it makes progress.

A frame's *strength* is a sum over its bits: of |belief|, which rises while erasures are filled in
or a wave runs along a chain, and of a little of log |belief|, which rises while a faint start
grows. In a frame that is stuck it only wavers. So it is looked at every STRIDE iterations, and each
new high moves the frame's deadline. It is counted in integers, which no processor rounds.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel
from mncodes.kernels.lanes import load_one
from mncodes.tap.kernels.state import Floats

STRIDE = 20
"""Iterations. A look costs less than one."""

_LEAST_WAIT = 3 * STRIDE
"""Iterations from a high to the deadline. Later on it is a quarter of those made so far, since
what is slow to pass one bottleneck may be slower at the next."""

_SURE, _UNITS_AN_LLR = 16.0, 1024
"""An LLR beyond which a bit's further growth is no progress; and the strength of an LLR of 1."""

_FINE_BITS = 18
"""A float32's bit pattern grows as its logarithm. Without these bits, a doubling adds 32."""

_UNHURRIED, _SLOWEST = 200, 32
"""After the first so many iterations, the mean strength of a bit must rise by 1 in every so many.
At that pace a wave would need half a million to reach every bit, and a nudge 40,000 to grow."""


class Deadlines(NamedTuple):
    """When each frame of a batch is given up."""

    iteration: NDArray[np.int64]
    """For each frame, the iteration after which it ends unless it makes progress before."""
    strength: NDArray[np.int64]
    """For each frame, its highest so far."""
    latest: int
    """The cap, beyond which no deadline moves."""


def deadlines_between(least: int, most: int, frames: int) -> Deadlines:
    """For new `frames`, each with `least` iterations and up to `most` while it makes progress."""
    first = min(max(least, STRIDE), most)
    return Deadlines(np.full(frames, first, np.int64), np.zeros(frames, np.int64), latest=most)


@kernel
def look_for_progress(
    deadlines: Deadlines, frame: int, done: int, beliefs: Floats, first: int, end: int, step: int
) -> None:
    """Move a frame's deadline if its strength, after `done` iterations, is at a new high.

    Its beliefs are beliefs[first:end:step].
    """
    strength = -(max(done - _UNHURRIED, 0) * (end // step)) // _SLOWEST
    for place in range(first, end, step):
        size = np.float32(min(abs(load_one(beliefs, place)), _SURE))
        strength += int(size * _UNITS_AN_LLR) + (int(size.view(np.int32)) >> _FINE_BITS)
    if strength > deadlines.strength[frame]:
        deadlines.strength[frame] = strength
        wanted = min(done + max(_LEAST_WAIT, done // 4), deadlines.latest)
        deadlines.iteration[frame] = max(deadlines.iteration[frame], wanted)
