"""TAP's spinodal and real error rates, of plain and of lifted codes."""

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import draw_transmission
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.simulation.error_rates import Tally
from mncodes.simulation.frames import send_frames
from mncodes.tap.trial import Trial
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.estimates import mean_and_stderr
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import locate, search

N = 6000
"""Long enough for three lifts, and short enough for a floor to show."""

_LEVELS = {"waterfall": (0.97, 0.1), "floor": (0.75, 1)}
"""The flip rate, and the frames, as shares of the spinodal and of the setting."""


def measure(seed: int, trials: int, frames: int, weights: list) -> Rows:
    case = Case(*weights)
    spinodal = grid_transition(case.ensemble, BinarySymmetric, "spinodal", 32, 1e-4) or 0
    for lifted in (False, True):
        found: list[float | None] = []
        tallies = {region: Tally() for region in _LEVELS}
        for number in range(trials):
            task = ("lifting", *case, lifted, number)
            rng = stream(seed, *task)
            code = draw_code(case.ensemble, N, rng, lifted)
            trial = Trial(
                code,
                draw_transmission(code, case.bias, True, rng),
                case.bias,
                rng,
                schedule="layered",
            )
            method = sampled_method(trial.solve, rng, found)
            found.append(locate(search(method, BinarySymmetric, "spinodal", 5e-4), "spinodal"))
            for region, (level, part) in _LEVELS.items():
                channel, count = (
                    BinarySymmetric(round(level * spinodal, 3)),
                    max(round(part * frames), 1),
                )
                for first in range(0, count, 200):
                    size = min(200, count - first)
                    tallies[region].add(
                        send_frames(
                            code, channel, size, 200, seed, (*task, region, first), case.bias
                        )
                    )
        mean, stderr = mean_and_stderr([p for p in found if p])
        for region, (level, _) in _LEVELS.items():
            row = case.row(N=N, lifted=lifted, p_s=mean, p_s_stderr=stderr, region=region)
            yield (
                row
                | {"p": round(level * spinodal, 3)}
                | tallies[region].rates(code.message_bits).counts()
            )
