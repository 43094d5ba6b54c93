"""The sub-optimal branch of (2,4,2), followed round its fold at p_s by continuation.

Iteration cannot rest on an unstable solution. So the doubt of the noise bits' messages is
prescribed, and Newton's method finds the distributions and the flip rate that go with it.
"""

from functools import cache

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.equations import PRIOR_DENSITY
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.search import BLIND

CASE = Case(2, 4, 2)

_START = 0.118
"""A flip rate between p_s and p₂, at which plain iteration finds the branch."""
_STEPS = 20
_KNEE, _LEAST_DOUBT = 0.4, 0.005
"""The fold lies above the knee, and needs finer steps."""


def measure(grid_size: int) -> Rows:
    solver = GridSolver(CASE.ensemble, grid_size)
    state, noise = list(solver.equations.roles), solver.equations.from_bit["B"]

    @cache
    def prior(p: float) -> NDArray:
        return solver.grid.weights_of(*BinarySymmetric(p).llr_density())

    def iterated(unknowns: NDArray) -> NDArray:
        """The weights after one iteration; the last unknown is p."""
        solver.densities[PRIOR_DENSITY["noise"]] = prior(unknowns[-1])
        solver.densities[state] = unknowns[:-1].reshape(len(state), -1)
        solver.advance(1)
        return solver.densities[state].ravel()

    solver.solve(BinarySymmetric(_START), BLIND)
    unknowns = np.append(solver.densities[state], _START)
    doubt_row = np.append(np.outer(np.equal(state, noise), solver.grid.bhattacharyya), 0)
    around_fold = np.linspace(doubt_row @ unknowns, _KNEE, _STEPS, endpoint=False)
    for doubt in [*around_fold, *np.geomspace(_KNEE, _LEAST_DOUBT, 2 * _STEPS)]:
        for _ in range(30):
            after = iterated(unknowns)
            slopes = np.transpose(
                [
                    (iterated(unknowns + 1e-8 * step) - after) / 1e-8
                    for step in np.eye(unknowns.size)
                ]
            )
            residual = np.append(after - unknowns[:-1], doubt_row @ unknowns - doubt)
            if np.abs(residual).max() < 1e-11:
                break
            jacobian = np.vstack([slopes - np.eye(*slopes.shape), doubt_row])
            unknowns = np.maximum(unknowns - np.linalg.solve(jacobian, residual), 0)
        else:
            raise RuntimeError(f"the continuation lost the branch at a doubt of {doubt:g}")
        iterated(unknowns)
        yield CASE.row(doubt=round(doubt, 6), p=unknowns[-1], overlap=solver.overlap()) | {
            "entropy": solver.entropy() / np.log(2),
            "growth": np.abs(np.linalg.eigvals(slopes[:, :-1])).max(),
        }
