"""The border between the two basins of attraction: the share of bits that a start must know."""

from collections.abc import Callable

from mncodes.basics.scoring import Score
from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric, Channel
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.grid import GridSolver
from mncodes.tap.trial import Trial
from mncodes.transitions.search import bisect

CASES = [Case(3, 6, 3), Case(4, 8, 4), Case(5, 10, 5)]
FLIP_RATES = [0.001, 0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.125, 0.15, 0.2]
TAP_FLIP_RATES = [0.01, 0.05, 0.1, 0.15]


def measure(seed: int, N: int, grid_size: int) -> Rows:
    for case in CASES:
        grid = GridSolver(case.ensemble, grid_size)
        trial = Trial.draw(case.ensemble, N, stream(seed, "basins", *case))
        for p in FLIP_RATES:
            yield case.row(method="grid", p=p, known=_border(grid.solve, p), sees_truth=True)
        for p in TAP_FLIP_RATES:
            yield case.row(method="tap", p=p, known=_border(trial.solve, p), sees_truth=True)


def _border(solve: Callable[[Channel, float], Score], p: float) -> float:
    return bisect(lambda known: not solve(BinarySymmetric(p), known).ferromagnetic, 1.0, 1e-3)
