"""Eqs. 8 and 9 put into the saddle-point equations and into Eq. 6."""

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.closed_forms import ferromagnetic_free_energy, paramagnetic_free_energy
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.monte_carlo import MonteCarloSolver

CASES = [Case(2, 4, 2), Case(3, 6, 3), Case(3, 8, 4), Case(5, 10, 5)]


def measure(seed: int, samples: int, grid_size: int) -> Rows:
    for case in CASES:
        grid = GridSolver(case.ensemble, grid_size)
        # Swapping the weights of Eq. 7 reverses the sign of every F·ζ.
        populations = {
            weights: MonteCarloSolver(case.ensemble, samples, stream(seed, "exact", *case), sign)
            for weights, sign in (("corrected", 1), ("as_printed", -1))
        }
        limit = shannon_limit(BinarySymmetric, case.ensemble.rate)
        for p in (0.05, limit, 0.2):
            closed_forms = {
                "ferromagnetic": (1, ferromagnetic_free_energy(case.K, case.C, p)),
                "paramagnetic": (0, paramagnetic_free_energy(case.K, case.C, p)),
            }
            for branch, (known, closed_form) in closed_forms.items():
                row = case.row(p=p, p_shannon=limit, branch=branch, closed_form=closed_form)
                grid.start(BinarySymmetric(p), known)
                yield row | {"method": "grid", "weights": "corrected"} | _one_step(grid)
                for weights, solver in populations.items():
                    solver.start(BinarySymmetric(p), known)
                    yield row | {"method": "monte_carlo", "weights": weights} | _one_step(solver)


def _one_step(solver: GridSolver | MonteCarloSolver) -> dict[str, float]:
    """The residual is the largest change of a grid weight, or of a quantile of π or ρ."""

    def state() -> np.ndarray:
        densities = list(solver.equations.roles)
        if isinstance(solver, GridSolver):
            return solver.densities[densities]
        return np.sort([solver.population(density) for density in densities])

    before = state()
    solver.advance(1)
    return {"residual": float(np.abs(state() - before).max()), "free_energy": solver.free_energy()}
