"""One design's errors at one flip rate, far into its floor."""

from typing import Any

import pandas as pd

from mncodes.channels import BinarySymmetric
from mncodes.codes.code import Code
from mncodes.questions.extensions.designs.decoding import MAX_ITERATIONS, drawn
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.error_rates import Tally
from mncodes.simulation.frames import send_frames
from mncodes.tap.decoder import Decoder

_BATCH = 128
_FEW_BITS = 20


def measure(
    seed: int, rate: float, N: int, frames: int, frame_errors: int, p: float, designs: pd.DataFrame
) -> Rows:
    code = drawn(designs, rate, N, seed)
    yield {"rate": rate, "N": N} | errors_of(code, p, frames, frame_errors, seed)


def errors_of(code: Code, p: float, frames: int, frame_errors: int, seed: int) -> dict[str, Any]:
    decoder, tally, nearly_right = Decoder(code.graph, "layered", threads=1), Tally(), 0
    while tally.frames < frames and tally.frame_errors < frame_errors:
        size, task = min(_BATCH, frames - tally.frames), ("floor", p, tally.frames)
        sent = send_frames(
            code, BinarySymmetric(p), size, MAX_ITERATIONS, seed, task, decoder=decoder
        )
        tally.add(sent)
        nearly_right += int(((sent.wrong_bits > 0) & (sent.wrong_bits <= _FEW_BITS)).sum())
    return {"p": p, "nearly_right": nearly_right} | tally.rates(code.message_bits).counts()
