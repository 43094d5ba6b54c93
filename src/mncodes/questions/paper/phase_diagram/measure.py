"""The four landmarks of K = L = 2, for each rate."""

from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.transitions.branches import landmarks

CASES = [Case(2, C, 2) for C in (3, 4, 5, 6, 7, 8, 10, 12, 16, 20)]
PERTURBATION = 0.1


def measure(grid_size: int) -> Rows:
    for case in CASES:
        rate = case.ensemble.rate
        marks = landmarks(case.ensemble, PERTURBATION, grid_size)
        marks.setdefault("p_1", 0.5)  # the ferromagnet is never lost
        limit = shannon_limit(BinarySymmetric, rate)
        yield case.row(rate=rate, **marks, perturbation=PERTURBATION, p_shannon=limit)
