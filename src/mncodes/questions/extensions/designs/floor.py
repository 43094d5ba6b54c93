"""One design's errors at one flip rate, far into its floor."""

from typing import Any

import pandas as pd

from mncodes.channels import BinarySymmetric
from mncodes.codes.code import Code
from mncodes.questions.extensions.designs.decoding import MAX_ITERATIONS, drawn
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.counting import count_errors, equal_batches
from mncodes.simulation.error_rates import rates_of
from mncodes.simulation.frames import Simulator

_BATCH = 128
_FEW_BITS = 20


def measure(
    seed: int, rate: float, N: int, frames: int, frame_errors: int, p: float, designs: pd.DataFrame
) -> Rows:
    code = drawn(designs, rate, N, seed)
    yield {"rate": rate, "N": N} | errors_of(code, p, frames, frame_errors, seed)


def errors_of(code: Code, p: float, frames: int, frame_errors: int, seed: int) -> dict[str, Any]:
    simulator = Simulator(code, seed, MAX_ITERATIONS)
    tally = count_errors(
        equal_batches(simulator, BinarySymmetric(p), frames, _BATCH, ("floor", p)),
        is_enough=lambda tally: tally.frame_errors >= frame_errors,
    )
    nearly_right = tally.failed_with(lambda failure: failure.wrong_bits <= _FEW_BITS)
    return {"p": p, "nearly_right": nearly_right} | rates_of(tally, code).counts()
