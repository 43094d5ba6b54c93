"""A solution by density evolution on a grid, whose error falls as 1/size²."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import Score
from mncodes.saddle.faint import run_blind
from mncodes.saddle.grid import GridSolver, any_grid_is_exact
from mncodes.saddle.mixtures import Grid, Weights
from mncodes.solutions.solution import Order, Problem, Solution, anywhere, pooled_edges, solution_of

_MAX_ITERATIONS = 100_000
_TOLERANCE = 1e-9
"""Of a step, relative to the distance from the paramagnet or the ferromagnet."""

_LEFT_AT_REST = 2e-7
"""Of the overlap. A run counts as decoded with a chance of 10⁻⁷ of a wrong bit."""
_MOST_WORK = {64: 2e10, 128: 1e9, 256: 5e8}
"""For each size of grid, in iterations × steps × size². The last takes a quarter of a second."""

_SLOWING = 1.6
"""A run takes 1/√δ iterations at a distance δ from a spinodal, and a grid of half the size moves
that four times as far. If a grid is on its wrong side, the coarser one so takes half as long."""

_PEAK = 10
"""Products of small messages give the first grid point up to this many times the next's weight."""

_AT_A_JUMP = "the noise lies so close to a jump of the solution that the grid cannot tell its side"


def by_grid(problem: Problem) -> Solution:
    """The solution on an infinitely fine grid. Its history and distributions are the finest's."""
    if any_grid_is_exact(problem.ensemble, type(problem.channel)):
        found = on_grid(problem, 2, with_history=True)
        return replace(
            found, accuracy=_LEFT_AT_REST if found.converged else anywhere(found.overlap)
        )
    coarsest, coarser, size = on_grid(problem, 8), on_grid(problem, 16), 32
    steps = GridSolver(problem.ensemble, 2).steps
    # The last run's length tells whether the next grid must be the finest.
    while coarser.iterations * steps * (2 * size) ** 2 <= _MOST_WORK.get(2 * size, 0):
        coarsest, coarser, size = coarser, on_grid(problem, size), 2 * size
    found = on_grid(problem, size, with_history=True)
    if not found.converged:
        return replace(found, accuracy=anywhere(found.overlap))
    if _is_at_a_jump(coarser, found):
        return replace(found, accuracy=anywhere(found.overlap), notes=(*found.notes, _AT_A_JUMP))
    # Richardson's extrapolation adds a third of the last change.
    values = {
        name: (4 * getattr(found, name) - getattr(coarser, name)) / 3
        for name in (*Order._fields, "free_energy", "entropy")
    }
    values |= {name: min(max(values[name], 0.0), 1.0) for name in Order._fields}
    # Less than half of it is left. A change may be small by chance, but not two in a row.
    change = max(abs(found.overlap - coarser.overlap), abs(coarser.overlap - coarsest.overlap) / 4)
    return replace(found, **values, accuracy=change / 2 + (found.accuracy or 0))


def on_grid(problem: Problem, size: int, with_history: bool = False) -> Solution:
    """The solution on a grid of this size alone. Its history is empty unless asked for.

    Its accuracy leaves out the error that falls as 1/size².
    """
    solver, history = GridSolver(problem.ensemble, size), list[Order]()
    score = _run(problem, solver, history if with_history else None)
    pooled = {
        name: np.average(
            [solver.densities[t.inputs[0]] for t in terms], 0, [t.weight for t in terms]
        )
        for name, terms in pooled_edges(solver.equations).items()
    }
    pooled["posterior"] = solver.posterior()
    histograms = {name: _binned(own, solver.grid, problem) for name, own in pooled.items()}
    found = solution_of(problem, score, _order(solver), solver.field_energy, history, histograms)
    return replace(found, accuracy=_LEFT_AT_REST + _unresolved(pooled["posterior"], solver.grid))


def _unresolved(weights: Weights, grid: Grid) -> float:
    """What the overlap may miss near x = 0, where no extrapolation helps.

    The grid keeps x² there, and not |x|. In the k-th cell that costs up to a step over 2k + 1. The
    second point's weight bounds what the first can hide, which is nothing at the paramagnet.
    """
    uncertain = np.append(min(weights[0], weights[1] ** 0.5), weights[1:-1])
    return float(grid.magnitude[1] * uncertain @ (1 / (2 * np.arange(grid.size) + 1)))


def _run(problem: Problem, solver: GridSolver, history: list[Order] | None) -> Score:
    """Solves the problem, and leaves the order after each iteration in `history`, if given."""
    cap = problem.max_iterations or _MAX_ITERATIONS

    def advance(done: int) -> tuple[int, bool, bool]:
        before = solver.densities.copy()
        ending = solver.advance(cap - done, _TOLERANCE)
        if history is not None:
            # The compiled loop has found where to stop. This goes the same way step by step.
            del history[done:]
            solver.densities[:] = before
            for _ in range(ending[0]):
                solver.advance(1)
                history.append(_order(solver))
        return ending

    if problem.known == 0 and solver.equations.always_blank:
        return solver.solution(*run_blind(solver, problem.channel, cap, _TOLERANCE, advance))
    solver.start(problem.channel, problem.start(solver.equations))
    return solver.solution(*advance(0))


def _order(solver: GridSolver) -> Order:
    """A magnitude x has the right sign with probability (1 + x)/2, so ⟨x⟩ = ⟨x²⟩."""
    weights, x = solver.posterior(), solver.grid.magnitude
    return Order(min(float(weights @ x), 1.0), *[min(float(weights @ x**2), 1.0)] * 2)


def _is_at_a_jump(coarse: Solution, fine: Solution) -> bool:
    """Whether the grids end on different branches, or so slowly that a finer one might."""
    fewer, more = sorted([coarse.iterations, fine.iterations])
    is_slowing = more > _SLOWING * fewer and more > 100 and fine.overlap > 0.01
    return is_slowing or [coarse.branch, fine.branch].count("ferromagnetic") == 1


def _binned(weights: Weights, grid: Grid, problem: Problem) -> NDArray[np.float64]:
    """The histogram of the signed messages whose magnitudes have these weights.

    A grid point stands for the stretch around it, or bins with one point more would stand out.
    Certain messages are exact, and so are blank ones that far outweigh their neighbours.
    """
    x, edges = grid.magnitude, problem.edges()
    ends = (x[:-1] + x[1:]) / 2
    wrong, right = (weights[1:-1] * (1 + sign * x[1:-1]) / 2 for sign in (-1, 1))
    nearly_blank = min(weights[0], _PEAK * weights[1])
    below = np.concatenate([[0], wrong[::-1], [nearly_blank], right]).cumsum()
    shares = np.diff(np.interp(edges, np.append(-ends[::-1], ends), below))
    blank, certain = (problem.histogram(np.array([value])) for value in (0, 1))
    return shares + (weights[0] - nearly_blank) * blank + weights[-1] * certain
