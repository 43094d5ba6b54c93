"""Every solution against the flip rate, with its stability: the content of the insets."""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from mncodes.channels import BinarySymmetric
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.estimates import extrapolate
from mncodes.transitions.search import BLIND, bisect

_RESOLUTION = 2e-6
_MAX_ITERATIONS = 20_000


def landmarks(ensemble: Ensemble, perturbation: float, size: int) -> dict[str, float]:
    """Those of p_s, the thermodynamic transition, p₂ and p₁ that exist.

    The thermodynamic transition is named p_3 where the paramagnet can turn unstable, else p_c.
    """
    transition = partial(grid_transition, ensemble, BinarySymmetric, size=size)
    p_2 = paramagnet_limit(ensemble, size)
    found = {
        "p_s": transition("spinodal"),
        "p_c" if p_2 is None else "p_3": transition("thermodynamic"),
        "p_2": p_2,
        "p_1": ferromagnet_limit(ensemble, perturbation, size),
    }
    return {name: p for name, p in found.items() if p is not None}


def paramagnet_limit(ensemble: Ensemble, size: int) -> float | None:
    """p₂: the flip rate below which a faint perturbation of the paramagnet grows."""

    def on_grid(solver: GridSolver) -> float | None:
        def grows(p: float) -> bool:
            solver.start(BinarySymmetric(p), known=1e-60)
            solver.advance(30)  # long enough for the leading mode alone to remain
            before = solver.knowledge()
            solver.advance(1)
            return solver.knowledge() > min(before, 1e-6)

        solver.start(BinarySymmetric(0.25), known=0)
        solver.advance(1)
        if solver.knowledge() > 0:
            return None
        p = bisect(grows, 0.5, _RESOLUTION / 100)
        return p if p > _RESOLUTION else None

    return extrapolate({n: on_grid(GridSolver(ensemble, n)) for n in (size // 2, size)})


def ferromagnet_limit(ensemble: Ensemble, perturbation: float, size: int) -> float | None:
    """p₁: the flip rate up to which the ferromagnet survives erasing this share of its messages."""
    solver = GridSolver(ensemble, size)

    def returns(p: float) -> bool:
        return solver.solve(BinarySymmetric(p), 1 - perturbation, _MAX_ITERATIONS).ferromagnetic

    p = bisect(returns, 0.5, 1e-4)
    return p if p < 0.5 - 1e-4 else None


def trace_branches(
    ensemble: Ensemble, marks: dict[str, float], perturbation: float, size: int, steps: int
) -> Iterator[dict[str, Any]]:
    """A row for each solution at each flip rate, with `steps` rates between two landmarks."""
    solver = GridSolver(ensemble, size)
    for p in _flip_rates(list(marks.values()), steps):
        channel = BinarySymmetric(p)
        reached = [
            solver.solve(channel, known, _MAX_ITERATIONS) for known in (BLIND, 1 - perturbation)
        ]
        stable = {solution.branch: solution for solution in reached}
        lowest = min(stable, key=lambda branch: stable[branch].free_energy)
        solutions = [(s, "dominant" if b == lowest else "metastable") for b, s in stable.items()]
        exact = solver.solve(channel, 0.0, max_iterations=2)
        if exact.overlap == 0 and "paramagnetic" not in stable:
            solutions.append((exact, "unstable"))
        for solution, status in solutions:
            yield {
                "p": p,
                "branch": solution.branch,
                "status": status,
                "overlap": solution.overlap,
                "free_energy": solution.free_energy,
            }


def _flip_rates(marks: list[float], steps: int) -> list[float]:
    """Crowded towards the landmarks, where branches bend, but clear of their critical slowing."""
    fractions = (1 - np.cos(np.linspace(0, np.pi, steps))) / 2
    # Rounded, so that the last digits of a landmark do not move the rows.
    edges = np.round([0.0, *sorted(marks), 0.5], 4)
    clearance = 2e-4
    spans = [(low + clearance, high - clearance) for low, high in pairwise(edges)]
    return [
        round(p, 6) for low, high in spans if low < high for p in low + (high - low) * fractions
    ]
