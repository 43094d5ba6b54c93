"""The border between the two basins of attraction: the share of bits that a start must know."""

from collections.abc import Callable
from functools import partial

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.solutions.by_grid import on_grid
from mncodes.solutions.by_tap import by_tap
from mncodes.solutions.solution import Problem, Solution
from mncodes.tap.trial import Trial
from mncodes.transitions.search import bisect

CASES = [Case(3, 6, 3), Case(4, 8, 4), Case(5, 10, 5)]
FLIP_RATES = [0.001, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2]
TAP_FLIP_RATES = [0.01, 0.05, 0.1, 0.15]


def measure(seed: int, N: int, grid_size: int) -> Rows:
    for case in CASES:
        trial = Trial.draw(case.ensemble, N, stream(seed, "basins", *case))
        for method, solve, flip_rates in (
            ("grid", partial(on_grid, size=grid_size), FLIP_RATES),
            ("tap", partial(by_tap, trial=trial), TAP_FLIP_RATES),
        ):
            for p in flip_rates:
                yield case.row(method=method, p=p, known=_border(solve, case, p), sees_truth=True)


def _border(solve: Callable[[Problem], Solution], case: Case, p: float) -> float:
    def fails(known: float) -> bool:
        return solve(Problem(case.ensemble, BinarySymmetric(p), known)).branch != "ferromagnetic"

    return bisect(fails, 1.0, 1e-3)
