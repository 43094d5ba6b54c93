"""Error rates of (2, 4, 2) at one length: through the transition, and on the floor below it."""

import math
from collections.abc import Iterator

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.simulation.counting import Batch, Failure, count_errors
from mncodes.simulation.error_rates import rates_of
from mncodes.simulation.frames import Simulator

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
    plans += [("transition", p, codes) for p in window]
    # It is not sent. It only tells how many message bits each code has.
    example = draw_code(CASE.ensemble, N, seed)

    def is_stuck(failure: Failure) -> bool:
        """Rather than left with a few wrong bits, or with the mirror of those."""
        return abs(1 - 2 * failure.wrong_bits / example.message_bits) < 0.9

    for region, p, count in plans:
        tally = count_errors(_on_fresh_codes(seed, N, p, count))
        row = CASE.row(N=N, region=region, p=p, stuck=tally.failed_with(is_stuck))
        yield row | rates_of(tally, example).counts()


def _on_fresh_codes(seed: int, N: int, p: float, codes: int) -> Iterator[Batch]:
    for number in range(codes):
        task = ("finite_size", N, p, number)
        code = draw_code(CASE.ensemble, N, stream(seed, *task))
        simulator = Simulator(code, seed, _MAX_ITERATIONS)
        yield Batch(simulator, BinarySymmetric(p), _FRAMES_A_CODE, task)
