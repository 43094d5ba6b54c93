"""The grid solver's blind start, where decoding must grow from next to nothing.

A check says nothing while another of its bits is blank. So unless some check has exactly one
punctured bit, some densities stay blank for ever: all that punctured bits send, at the paramagnet,
or only a few of them. Decoding then needs a faint perturbation of those densities to grow. An
iteration is a linear map of it, so it grows if the map's leading eigenvalue is above 1.

The eigenvalue tells that better than waiting does. Near 1 the wait has no end, and the size of the
start would decide. A start may also fade beyond notice while the other densities settle, and only
then begin to grow.

The blind start knows the tiny share `BLIND` of the bits. A density is a row of `solver.densities`,
whose first weight is that of blank messages, and whose last is that of certain ones.
"""

import math
from collections.abc import Callable

import numpy as np

from mncodes.basics.scoring import BLIND, Score
from mncodes.channels import Channel
from mncodes.saddle.equations import Known
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.mixtures import Weights

_MARGINAL = 0.01
"""An eigenvalue this close to 1 takes over a thousand iterations to show its effect on `BLIND`."""

_GROWS = 1 + 1e-9
"""The least eigenvalue that is above 1 by more than rounding."""

_GROWN = 1e-3
"""The share of bits to which a growing perturbation is raised at once. A bottleneck that this skips
can shift a spinodal only by the order of its square."""

_INFINITESIMAL = 1e-30
"""A weight whose square is lost in rounding, so that the response to it is linear."""


def solve_from(
    solver: GridSolver, channel: Channel, known: Known, max_iterations: int, tolerance: float
) -> Score:
    """What `solver.solve` returns, except that the start `BLIND` is run by `run_blind`."""
    if known == BLIND:
        return solver.solution(*run_blind(solver, channel, max_iterations, tolerance))
    return solver.solve(channel, known, max_iterations, tolerance)


def run_blind(
    solver: GridSolver,
    channel: Channel,
    max_iterations: int,
    tolerance: float,
    advance: Callable[[int], tuple[int, bool, bool]] | None = None,
) -> tuple[int, bool, bool]:
    """The iterations that a blind start makes, whether it decodes, and whether it comes to rest.

    Restarts the solver. The run never rests where a faint perturbation would grow, and never leaves
    a state in which it would fade. It is at rest once no knowledge changes by more than `tolerance`
    times its distance from 0 or 1.

    A caller that records the run gives its own `advance(done)`, which goes on from so many
    iterations as `solver.advance` would. It is called with 0 again if the run begins anew.
    """
    go_on = advance or (lambda done: solver.advance(max_iterations - done, tolerance))

    def run(known: float) -> tuple[int, bool, bool]:
        """The same three results from the start `known`, raising each perturbation that grows."""
        solver.start(channel, known)
        done, decoded, at_rest = go_on(0)
        raised: list[int] = []
        # A perturbation that falls back to where it was raised from is not raised again.
        while at_rest and not decoded and (faint := faint_densities(solver)) not in ([], raised):
            growth, mode = _leading_mode(solver, faint)
            if growth < _GROWS:
                break
            solver.densities[faint, 0] -= _GROWN * mode
            solver.densities[faint, -1] += _GROWN * mode
            more, decoded, at_rest = go_on(done)
            done, raised = done + more, faint
        return done, decoded, at_rest

    growth = _growth_from_nothing(solver, channel, max_iterations, tolerance)
    if abs(growth - 1) < _MARGINAL:
        return run(known=0)
    iterations, decoded, at_rest = run(known=BLIND)
    # A faint enough start would have faded, so this one got away only by its size.
    was_too_large = growth < 1 and (decoded or not at_rest)
    return run(known=0) if was_too_large else (iterations, decoded, at_rest)


def is_held_at_start(
    solver: GridSolver, channel: Channel, max_iterations: int, tolerance: float
) -> bool:
    """Whether decoding needs a faint start to grow, and it does not. Restarts the solver."""
    return _growth_from_nothing(solver, channel, max_iterations, tolerance) < _GROWS


def _growth_from_nothing(
    solver: GridSolver, channel: Channel, max_iterations: int, tolerance: float
) -> float:
    """The leading eigenvalue where a start of no knowledge at all gets stuck. Restarts the solver.

    It is infinite if that start is not stuck with blank densities.
    """
    blank = solver.equations.always_blank
    if not blank:
        return math.inf
    solver.start(channel, known=0)
    _, decoded, at_rest = solver.advance(max_iterations, tolerance)
    return _leading_mode(solver, blank)[0] if at_rest and not decoded else math.inf


def faint_densities(solver: GridSolver) -> list[int]:
    """The densities of the state that are all but blank, and would keep each other blank."""
    knowledge = solver.densities @ (1 - solver.grid.bhattacharyya)
    equations = solver.equations
    return equations.staying_blank([d for d in equations.always_blank if knowledge[d] < BLIND])


def _leading_mode(solver: GridSolver, blank: list[int]) -> tuple[float, Weights]:
    """The leading eigenvalue of an iteration on these `blank` densities, and its eigenvector.

    The vector's largest entry is 1. The solver must be at rest, and is left as it was.

    A check only weakens a message, and a bit passes a lone one on as it is. So what lasts of a
    perturbation gathers at the grid's least magnitude above 0, and is put there from the first.
    """
    at_rest = solver.densities.copy()
    response = np.empty((len(blank), len(blank)))
    for column, perturbed in enumerate(blank):
        solver.densities[blank] = np.eye(1, solver.grid.size + 1)
        solver.densities[perturbed, 1] = _INFINITESIMAL
        solver.advance(1)
        response[:, column] = solver.densities[blank, 1] / _INFINITESIMAL
        solver.densities[:] = at_rest
    values, vectors = np.linalg.eig(response)
    # No entry of the matrix is negative, so its leading eigenvalue is real and positive.
    leading = values.real.argmax()
    mode = np.abs(vectors[:, leading])
    return float(values[leading].real), mode / mode.max()
