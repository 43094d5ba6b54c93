"""Error rates of (2, 4, 2) at one length: through the transition, and on the floor below it."""

import math

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.simulation.error_rates import Tally
from mncodes.simulation.frames import send_frames

CASE = Case(2, 4, 2)

# Only where to look: a window that is wide enough at every length.
_CENTRE = 0.095
_STEPS = np.array([-0.6, -0.4, -0.25, -0.1, 0.05, 0.2, 0.35, 0.55])

_FRAMES_A_CODE = 16
_MAX_ITERATIONS = 500
"""Of the layered schedule."""


def measure(seed: int, N: int, bits: int, floor_flip_rates: list[float]) -> Rows:
    """Each flip rate gets about `bits` message bits, in frames of fresh codes."""
    window = (_CENTRE + _STEPS / math.sqrt(N)).round(5).tolist()
    codes = min(max(round(bits / N / _FRAMES_A_CODE), 2), 250)
    # On the floor a frame is cheap and an error rare.
    plans = [("floor", p, 4 * codes) for p in floor_flip_rates if p < window[0]]
    for region, p, count in plans + [("transition", p, codes) for p in window]:
        tally, stuck = Tally(), 0
        for number in range(count):
            task = ("finite_size", N, p, number)
            code = draw_code(CASE.ensemble, N, stream(seed, *task))
            frames = send_frames(
                code, BinarySymmetric(p), _FRAMES_A_CODE, _MAX_ITERATIONS, seed, task
            )
            tally.add(frames)
            # An undecided bit adds nothing to the overlap.
            wrong = frames.wrong_bits - frames.undecided_bits / 2
            # Stuck, rather than left with a few wrong bits or with the mirror of those.
            stuck += int((np.abs(1 - 2 * wrong / code.message_bits) < 0.9).sum())
        yield (
            CASE.row(N=N, region=region, p=p, stuck=stuck) | tally.rates(code.message_bits).counts()
        )
