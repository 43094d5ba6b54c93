"""How p₁ moves with the share of the ferromagnet's messages that are erased."""

from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.transitions.branches import ferromagnet_limit

CASE = Case(2, 4, 2)


def measure(grid_size: int) -> Rows:
    for erased in (0.3, 0.1, 0.03, 0.01):
        yield CASE.row(perturbation=erased, p_1=ferromagnet_limit(CASE.ensemble, erased, grid_size))
