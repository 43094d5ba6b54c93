"""The paper's code at the length, rate and flip rate of the design's floor."""

from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.ensemble.families import around
from mncodes.questions.extensions.designs.floor import errors_of
from mncodes.questions.toolkit.cases import Rows


def measure(seed: int, rate: float, N: int, frames: int, frame_errors: int, p: float) -> Rows:
    ensemble = Ensemble.irregular({(2, 2): 1}, around(2 / rate))
    code = draw_code(ensemble, N, stream(seed, "designs", "baseline", rate, N))
    yield {"rate": rate, "N": N} | errors_of(code, p, frames, frame_errors, seed)
