"""The sub-optimal branch of (2,4,2), followed round its fold at p_s by continuation.

Iteration cannot rest on an unstable solution. So the Bhattacharyya parameter ⟨sqrt(1 − y²)⟩ of the
noise bits' messages is prescribed (the table calls it `doubt`), and Newton's method finds the
densities and the flip rate that go with it. The *unknowns* are one vector: the weights of π and of
ρ on the solver's grid of magnitudes, and then p. The equations say that an iteration leaves the
weights as they are, and that the parameter has its prescribed value.
"""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import BLIND
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.equations import PRIOR_DENSITY
from mncodes.saddle.grid import GridSolver

CASE = Case(2, 4, 2)

_START = 0.118
"""A flip rate between p_s and p₂, at which plain iteration finds the branch."""

_KNEE, _LEAST_BHATTACHARYYA = 0.4, 0.005
"""The fold lies above the knee, and is passed in equal steps. Below it the branch closes in on the
ferromagnet, at 0, and the steps shrink in proportion."""

_STEPS_TO_KNEE, _STEPS_FROM_KNEE = 20, 40
"""Enough for each solution to be a good start for the next."""

_NEWTON_STEPS, _SOLVED = 30, 1e-11
"""Newton's method needs only a few steps to bring every residual this near to rounding."""

_DIFFERENCE = 1e-8
"""The step of a numerical derivative: the root of the rounding error, where it is most accurate."""


def measure(grid_size: int) -> Rows:
    """A row for each solution along the branch. `growth` is above 1 where it is unstable."""
    solver = GridSolver(CASE.ensemble, grid_size)
    # The rows of `solver.densities` that hold π and ρ, and that of ρ alone.
    state, rho = list(solver.equations.roles), solver.equations.from_bit["B"]

    @cache
    def prior(p: float) -> NDArray:
        return solver.grid.weights_of(*BinarySymmetric(p).llr_density())

    def iterated(unknowns: NDArray) -> NDArray:
        """The weights of π and ρ after one iteration from the unknowns. The solver keeps them."""
        solver.densities[PRIOR_DENSITY["noise"]] = prior(unknowns[-1])
        solver.densities[state] = unknowns[:-1].reshape(len(state), -1)
        solver.advance(1)
        return solver.densities[state].ravel()

    solver.solve(BinarySymmetric(_START), BLIND)
    unknowns = np.append(solver.densities[state], _START)
    # constraint @ unknowns is the Bhattacharyya parameter of ρ.
    constraint = np.append(np.outer(np.equal(state, rho), solver.grid.bhattacharyya), 0)
    around_fold = np.linspace(constraint @ unknowns, _KNEE, _STEPS_TO_KNEE, endpoint=False)
    towards_ferromagnet = np.geomspace(_KNEE, _LEAST_BHATTACHARYYA, _STEPS_FROM_KNEE)
    for bhattacharyya in [*around_fold, *towards_ferromagnet]:
        unknowns, slopes = _newton(iterated, unknowns, constraint, bhattacharyya)
        iterated(unknowns)  # puts the solver at the solution
        yield CASE.row(doubt=round(bhattacharyya, 6), p=unknowns[-1], overlap=solver.overlap()) | {
            "entropy": solver.entropy() / np.log(2),
            # The leading eigenvalue of an iteration at fixed p.
            "growth": np.abs(np.linalg.eigvals(slopes[:, :-1])).max(),
        }


def _newton(
    iterated: Callable[[NDArray], NDArray], unknowns: NDArray, constraint: NDArray, value: float
) -> tuple[NDArray, NDArray]:
    """The solution near `unknowns` with constraint @ solution = value, and the slopes there.

    Slope [i, j] is that of the i-th iterated weight against the j-th unknown.
    """
    for _ in range(_NEWTON_STEPS):
        after = iterated(unknowns)
        slopes = np.transpose(
            [
                (iterated(unknowns + _DIFFERENCE * direction) - after) / _DIFFERENCE
                for direction in np.eye(unknowns.size)
            ]
        )
        residual = np.append(after - unknowns[:-1], constraint @ unknowns - value)
        if np.abs(residual).max() < _SOLVED:
            return unknowns, slopes
        jacobian = np.vstack([slopes - np.eye(*slopes.shape), constraint])
        # No weight may turn negative.
        unknowns = np.maximum(unknowns - np.linalg.solve(jacobian, residual), 0)
    raise RuntimeError(
        f"the continuation lost the branch at a Bhattacharyya parameter of {value:g}"
    )
