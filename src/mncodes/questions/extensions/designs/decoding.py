"""A drawn code of one design, at ever larger shares of the capacity, until it fails."""

import json

import numpy as np
import pandas as pd

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.codes.code import Code
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble.spelling import ensemble_in
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.simulate import simulate

MAX_ITERATIONS = 300
"""Of the layered schedule."""


def drawn(designs: pd.DataFrame, rate: float, N: int, seed: int) -> Code:
    [entry] = designs.entry[(designs.channel == "bsc") & np.isclose(designs.rate, rate)]
    return draw_code(ensemble_in(json.loads(entry)), N, stream(seed, "designs", rate, N))


def measure(
    seed: int,
    N: int,
    frames: int,
    efficiencies: list[float],
    channel: str,
    rate: float,
    designs: pd.DataFrame,
) -> Rows:
    code, too_many = drawn(designs, rate, N, seed), frames // 10 + 1
    for efficiency in sorted(efficiencies):
        p = round(shannon_limit(BinarySymmetric, code.rate / efficiency), 6)
        limits: dict = {
            "frames": frames,
            "max_frame_errors": too_many,
            "max_iterations": MAX_ITERATIONS,
        }
        rates = simulate(
            code, BinarySymmetric(p), seed=seed, threads=1, schedule="layered", **limits
        )
        passed = rates.frame_errors < too_many
        row = {"channel": channel, "rate": rate, "N": N, "efficiency": efficiency, "p": p}
        yield row | {"passed": passed} | rates.counts()
        if not passed:
            return
