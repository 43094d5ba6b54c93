"""Overlap and free energy along p, by TAP, both solvers and real decoding."""

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.solutions.by_grid import on_grid
from mncodes.solutions.by_tap import by_tap
from mncodes.solutions.solution import Problem
from mncodes.tap.receiver import receive
from mncodes.tap.trial import Trial
from mncodes.transitions.estimates import mean_and_stderr
from mncodes.transitions.sampled import INFORMED

# Each keeps 0.004 from a spinodal, where a finite code decodes or not by chance.
FLIP_RATES = {
    Case(2, 4, 2): [0.07, 0.08, 0.09, 0.1, 0.104, 0.108, 0.112, 0.13, 0.14, 0.15, 0.16],
    Case(3, 6, 3): [0.04, 0.06, 0.08, 0.1, 0.12, 0.14, 0.16],
    Case(3, 6, 3, 0.1): [0.1, 0.115, 0.13, 0.145, 0.16, 0.18, 0.2, 0.22, 0.24, 0.26],
}


def measure(seed: int, N: int, trials: int, samples: int, grid_size: int) -> Rows:
    for case, flip_rates in FLIP_RATES.items():
        monte_carlo = MonteCarloSolver(case.ensemble, samples, stream(seed, "curves", *case))
        drawn = [
            Trial.draw(case.ensemble, N, stream(seed, "curves", *case, t), "layered")
            for t in range(trials)
        ]
        for p in flip_rates:
            channel = BinarySymmetric(p)
            for start, known in (("blind", 0), ("informed", INFORMED)):
                row = case.row(p=p, start=start, sees_truth=known > 0)
                problem = Problem(case.ensemble, channel, known)
                for method, solutions in (
                    ("grid", [on_grid(problem, grid_size)]),
                    ("monte_carlo", [monte_carlo.solve(channel, known, measurements=20)]),
                    ("tap", [by_tap(problem, trial) for trial in drawn]),
                ):
                    overlaps = _averaged("overlap", [abs(found.overlap) for found in solutions])
                    energies = _averaged("free_energy", [found.free_energy for found in solutions])
                    yield row | {"method": method} | overlaps | energies
            row = case.row(p=p, start="blind", sees_truth=False, method="decoding")
            yield row | _averaged("overlap", [_decode(trial, channel) for trial in drawn])


def _averaged(name: str, values: list[float]) -> dict[str, float | None]:
    return dict(zip((name, f"{name}_stderr"), mean_and_stderr(values), strict=True))


def _decode(trial: Trial, channel: BinarySymmetric) -> float:
    """The overlap of the message that a receiver hands back: negative for the wrong mirror."""
    llr = trial.sent.through(channel)
    returned = receive(
        trial.code, llr, bias=trial.bias, max_iterations=300, schedule="layered"
    ).message
    return 1 - 2 * float(np.mean(returned != trial.sent.message))
