"""TAP's spinodal and real error rates, of plain and of lifted codes."""

from itertools import chain

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import draw_transmission
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.simulation.counting import count_errors, equal_batches
from mncodes.simulation.error_rates import rates_of
from mncodes.simulation.frames import Simulator
from mncodes.tap.trial import Trial
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.estimates import mean_and_stderr
from mncodes.transitions.sampled import Sample, search_samples
from mncodes.transitions.search import locate

N = 6000
"""Long enough for three lifts, and short enough for a floor to show."""

_LEVELS = {"waterfall": (0.97, 0.1), "floor": (0.75, 1)}
"""The flip rate, and the frames, as shares of the spinodal and of the setting."""

_RESOLUTION = 5e-4
_MAX_ITERATIONS = 200
_BATCH = 200


def measure(seed: int, trials: int, frames: int, weights: list) -> Rows:
    case = Case(*weights)
    spinodal = grid_transition(case.ensemble, BinarySymmetric, "spinodal", 32, 1e-4) or 0
    for lifted in (False, True):
        task = ("lifting", *case, lifted)
        samples = [_sample(case, lifted, number, seed, task) for number in range(trials)]
        searches = search_samples(samples, BinarySymmetric, "spinodal", _RESOLUTION)
        found = [locate(probes, "spinodal") for _, probes in searches]
        mean, stderr = mean_and_stderr([p for p in found if p])
        simulators = [Simulator(sample.solver.code, seed, _MAX_ITERATIONS) for sample in samples]
        for region, (level, part) in _LEVELS.items():
            channel = BinarySymmetric(round(level * spinodal, 3))
            count = max(round(part * frames), 1)
            batches = chain.from_iterable(
                equal_batches(simulator, channel, count, _BATCH, (*task, number, region))
                for number, simulator in enumerate(simulators)
            )
            rates = rates_of(count_errors(batches), simulators[0].code)
            row = case.row(N=N, lifted=lifted, p_s=mean, p_s_stderr=stderr, region=region)
            yield row | {"p": channel.noise} | rates.counts()


def _sample(case: Case, lifted: bool, number: int, seed: int, task: tuple) -> Sample:
    rng = stream(seed, *task, number)
    code = draw_code(case.ensemble, N, rng, lifted)
    sent = draw_transmission(code, case.bias, True, rng)
    return Sample(number, Trial(code, sent, case.bias, rng, schedule="layered"), rng)
