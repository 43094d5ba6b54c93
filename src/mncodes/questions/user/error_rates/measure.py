"""One point of a waterfall: a code's errors at one noise level."""

from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code, elimination_dominates
from mncodes.ensemble.spelling import ensemble_in
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.encoding import ready_to_send
from mncodes.simulation.report import channel_at, code_of_file, described, in_cells, measured
from mncodes.simulation.simulate import simulate


def measure(
    seed: int,
    frames: int,
    frame_errors: int,
    max_iterations: int,
    schedule: str,
    source: dict,
    N: int,
    noise: float | None = None,
    ebn0: float | None = None,
) -> Rows:
    if "file" in source:
        code, notes = code_of_file(source)
    else:
        ensemble, rng = ensemble_in(source), stream(seed, "error_rates", source["label"], N)
        code, notes = draw_code(ensemble, N, rng, elimination_dominates(ensemble, N)), []
    code = ready_to_send(code, code.bias, message_first=True)
    channel = channel_at(code, source["channel"], noise, ebn0)
    rates = simulate(
        code,
        channel,
        frames=frames,
        max_frame_errors=frame_errors,
        max_iterations=max_iterations,
        seed=seed,
        threads=1,
        schedule=schedule,
    )
    row = in_cells(measured(code, channel, rates, notes))
    yield {"code": source["label"]} | described(code, source["channel"]) | row
