"""Starts near each of the two solutions, for K ≥ 3 or L ≥ 3, on both sides of the transition."""

from functools import partial
from itertools import product

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.solutions.by_grid import on_grid
from mncodes.solutions.by_monte_carlo import in_populations
from mncodes.solutions.by_tap import by_tap
from mncodes.solutions.solution import Problem
from mncodes.tap.trial import Trial

CASES = [Case(3, 6, 3), Case(3, 6, 4), Case(4, 8, 4), Case(5, 10, 5), Case(3, 6, 2), Case(2, 4, 3)]
FLIP_RATES = [0.05, 0.1, 0.12, 0.2]
KNOWN_NEAR = {"paramagnetic": 0.01, "ferromagnetic": 0.99}


def measure(seed: int, N: int, samples: int, grid_size: int) -> Rows:
    for case in CASES:
        rng = stream(seed, "stability", *case)
        methods = {
            "tap": partial(by_tap, trial=Trial.draw(case.ensemble, N, rng)),
            "monte_carlo": partial(
                in_populations, solver=MonteCarloSolver(case.ensemble, samples, rng)
            ),
            "grid": partial(on_grid, size=grid_size),
        }
        for method, p, near in product(methods, FLIP_RATES, KNOWN_NEAR):
            found = methods[method](Problem(case.ensemble, BinarySymmetric(p), KNOWN_NEAR[near]))
            yield case.row(
                method=method,
                p=p,
                near=near,
                known=KNOWN_NEAR[near],
                sees_truth=True,
                branch=found.branch,
                overlap=found.overlap,
            )
