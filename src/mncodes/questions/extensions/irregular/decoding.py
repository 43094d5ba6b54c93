"""The best mixture of rows beside the regular code of its rate, by real encoding and decoding."""

import pandas as pd

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.irregular.search import ensemble_in
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.counting import Batch, count_errors
from mncodes.simulation.error_rates import rates_of
from mncodes.simulation.frames import Simulator
from mncodes.transitions.thresholds import thresholds

_MAX_ITERATIONS = 300
"""Of the layered schedule."""


def measure(
    seed: int, N: int, frames: int, flip_rates: list[float], irregular_ensemble: pd.DataFrame
) -> Rows:
    for name, ensemble in (
        ("regular", Ensemble.regular(2, 6, 2)),
        ("irregular", ensemble_in(irregular_ensemble)),
    ):
        limits = thresholds(ensemble)
        code = draw_code(ensemble, N, stream(seed, "irregular", name, N))
        row = {
            "ensemble": name,
            "N": N,
            "rate": code.rate,
            "p_s": limits.spinodal,
            "p_shannon": limits.shannon,
        }
        simulator = Simulator(code, seed, _MAX_ITERATIONS)
        for p in sorted(flip_rates):
            task = ("irregular", name, N, p)
            tally = count_errors([Batch(simulator, BinarySymmetric(p), frames, task)])
            yield row | {"p": p} | rates_of(tally, code).counts()
            if tally.frame_errors == frames:
                break
