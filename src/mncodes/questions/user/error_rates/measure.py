"""One point of a waterfall: a code's errors at one noise level, from the jobs that sent it."""

from dataclasses import replace
from typing import Any, Literal

from mncodes.basics.notes import warned
from mncodes.channels import Channel
from mncodes.codes.code import Code
from mncodes.formats.storage import load_codes
from mncodes.simulation.encoding import ready_to_send
from mncodes.simulation.frames import Simulator
from mncodes.simulation.jobs import Stretch, send_range, tally_of
from mncodes.simulation.report import channel_at, code_of_file, described, in_cells, measured
from mncodes.simulation.simulate import explained, require_room_to_simulate

Point = dict[str, Any]
"""Its `source`, which is an ensemble or a matrix file; `N`; and either `noise` or `ebn0`."""


def send(
    point: Point,
    drawn: list[str],
    frames: range,
    seed: int,
    frame_errors: int,
    max_iterations: int | Literal["auto"],
    schedule: str,
) -> list[Stretch]:
    """One job's `frames`. `drawn` holds the file of the code, unless that is the user's own."""
    code, channel = _set_up(point, drawn)
    cap = None if max_iterations == "auto" else max_iterations
    simulator = Simulator(code, seed, cap, schedule)
    return send_range(simulator, channel, frames, frame_errors)


def row_of(
    point: Point, drawn: list[str], stretches: list[Stretch], frame_errors: int, construction: str
) -> dict[str, Any]:
    """The point's row of error_rates.csv, from the stretches of all its jobs."""
    code, channel = _set_up(point, drawn, construction)
    rates = explained(tally_of(stretches, frame_errors), code, channel, code.bias)
    warned(rates.notes)
    row = in_cells(measured(code, channel, rates))
    return {"code": point["source"]["label"]} | described(code, channel.name) | row


def _set_up(
    point: Point, drawn: list[str], construction: str | None = None
) -> tuple[Code, Channel]:
    """The point's code, ready to send, and its channel."""
    source = point["source"]
    if drawn:
        [(_, stored)] = load_codes(drawn[0])
        code = replace(stored, bias=source.get("bias", 0.5), construction=construction)
    else:
        code = code_of_file(source)
    require_room_to_simulate(code.graph.shape[1], code.graph.shape[0], code.graph.nnz, threads=1)
    code = ready_to_send(code, code.bias)
    return code, channel_at(code, source["channel"], point.get("noise"), point.get("ebn0"))
