"""One code's waterfall and cost, at the length and rate of a design."""

import json
import math

import pandas as pd

from mncodes.basics.seeding import stream
from mncodes.channels import Gaussian, sigma_of
from mncodes.codes.drawing.construction import draw_code
from mncodes.designer.goals import LAYERED_ITERATIONS
from mncodes.ensemble import Ensemble
from mncodes.ensemble.spelling import ensemble_in
from mncodes.questions.extensions.designs.measure import AR4JA
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.report import described
from mncodes.simulation.simulate import simulate

_OTHERS = {
    "AR4JA": AR4JA,
    "K2-C4-L2": Ensemble.regular(2, 4, 2),
    "gallager-3-6": Ensemble.gallager(3, 6),
}
_STEP_AT_1000 = 0.25
"""In dB. Waterfalls narrow as 1/√N."""
_LOWEST, _HIGHEST = 0.3, 3.0


def measure(
    seed: int, frames: int, frame_errors: int, N: int, name: str, short_designs: pd.DataFrame
) -> Rows:
    [entry] = short_designs.entry[short_designs.N.eq(N)]
    ensemble = _OTHERS.get(name) or ensemble_in(json.loads(entry))
    code = draw_code(ensemble, N, stream(seed, "equal_length", name, N))
    step = round(_STEP_AT_1000 * math.sqrt(1000 / N), 2)
    db, last = _LOWEST, 1.0
    while db <= _HIGHEST:
        rates = simulate(
            code,
            Gaussian(sigma_of(db, ensemble.rate)),
            frames=frames,
            max_frame_errors=frame_errors,
            max_iterations=LAYERED_ITERATIONS,
            seed=seed,
            threads=1,
            schedule="layered",
        )
        counts = {key: getattr(rates, f"message_{key}", own) for key, own in rates.counts().items()}
        cost = {"edge_updates": code.graph.nnz * rates.mean_iterations / N}
        yield {"code": name, "N": N, "ebn0_db": db} | described(code, "awgn") | counts | cost
        if rates.frame_errors < frame_errors / 2:
            return
        # Along a floor, longer steps show as much.
        is_floor = last / 2 < rates.frame_error_rate < 0.1
        db, last = round(db + step * (4 if is_floor else 1), 2), rates.frame_error_rate
