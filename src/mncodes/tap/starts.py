"""The paper's blind start, and a second one for a near mirror, as a `Trial` uses them."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import FAINT, NUDGE
from mncodes.ensemble.anatomy import Bits
from mncodes.tap.decoder import Decoder

_FEW = 100
"""Among fewer bits than this, nudges of equal size would often cancel exactly."""

_HINT = 0.1
"""An LLR that is too weak to move a bit, but on all bits of a mirror outweighs any faint start."""

_LONGEST_WAIT = 2000
"""Iterations. A start that has shown no direction by then is too faint to turn."""


def nudge(size: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """`size` LLRs of magnetisation near ±NUDGE (the paper's 1e-12), with random signs."""
    llr = rng.choice(np.array([-2 * NUDGE, 2 * NUDGE], np.float32), size)
    if size < _FEW:
        llr *= rng.uniform(1, 2, size).astype(np.float32)
    return llr


def opposite_hint(
    decoder: Decoder, start: NDArray, syndrome: NDArray, mirror: Bits, max_iterations: int
) -> NDArray[np.float32]:
    """An LLR for each bit, to add to `start` so that the decoder heads the opposite way.

    `start` holds one frame's LLRs, and `mirror` the numbers of a near mirror's bits. The hint is
    ±_HINT on those, and 0 elsewhere and wherever the messages stay FAINT, as of a mere nudge.
    The direction is read early, since a decoder that met a near mirror ends in disorder.
    """
    hint = np.zeros(start.size, np.float32)
    heard = np.zeros(mirror.size)  # the sum of the messages to each bit of the mirror
    enough = None
    for llr in islice(decoder.trajectory(start, syndrome), min(max_iterations, _LONGEST_WAIT)):
        heard = llr[mirror] - start[mirror]
        strength = np.abs(heard).mean()
        if enough is None:
            # The first messages only echo the priors. A direction shows once they have grown
            # tenfold and outweigh a hint, and at the latest at an LLR of 1.
            enough = np.clip(10 * strength, _HINT, 1)
        if strength > enough:
            break
    hint[mirror] = -_HINT * np.sign(heard) * (np.abs(heard) > FAINT)
    return hint
