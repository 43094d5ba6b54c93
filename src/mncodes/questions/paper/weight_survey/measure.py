"""The transitions for K from 1 to 4 against L from 2 to 4, at rates 1/2 and 1/3."""

from itertools import product

from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.solutions.by_grid import on_grid
from mncodes.solutions.solution import Problem
from mncodes.transitions.branches import paramagnet_limit
from mncodes.transitions.by_grid import grid_transition

# (1, 2, 2) is a cycle code, whose transition is continuous and no concern of the paper's.
CASES = [
    Case(K, K * inverse_rate, L)
    for K, L, inverse_rate in product(range(1, 5), range(2, 5), (2, 3))
    if (K, L, inverse_rate) != (1, 2, 2)
] + [Case(5, 10, 5)]


def measure(grid_size: int) -> Rows:
    for case in CASES:
        ensemble = case.ensemble
        p_c = grid_transition(ensemble, BinarySymmetric, "thermodynamic", grid_size)
        rival = on_grid(Problem(ensemble, BinarySymmetric(p_c or 0)), grid_size)
        yield case.row(
            p_s=grid_transition(ensemble, BinarySymmetric, "spinodal", grid_size, resolution=2e-5),
            p_c=p_c,
            p_2=paramagnet_limit(ensemble, grid_size),
            p_shannon=shannon_limit(BinarySymmetric, ensemble.rate),
            overlap_jump=1 - rival.overlap,
        )
