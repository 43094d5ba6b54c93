"""Every solution against the flip rate, with its stability: the content of the insets.

A *branch* is one solution, followed along p: ferromagnetic, paramagnetic, or suboptimal (in
between). The *landmarks* are the flip rates at which a branch appears or changes its status:

    p_s          the spinodal
    p_c or p_3   the thermodynamic transition
    p_2          below it, the paramagnet is unstable
    p_1          above it, the ferromagnet does not recover from a given `perturbation`, which is
                 the share of its messages that are erased
"""

from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from mncodes.basics.scoring import BLIND
from mncodes.channels import BinarySymmetric
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.estimates import extrapolate
from mncodes.transitions.search import bisect

_RESOLUTION = 2e-6
"""A p₂ below this flip rate is taken for none. Above it, p₂ is found to a hundredth of this."""

_P1_RESOLUTION = 1e-4
"""In flip rate. p₁ depends on the chosen perturbation, so more digits would say nothing."""

_MAX_ITERATIONS = 20_000
"""For one solution: enough at `_CLEARANCE` from a landmark."""

_CLEARANCE = 2e-4
"""In flip rate: how far the rows keep from a landmark, where iteration slows without bound."""

_FAINT, _SATURATED = 1e-60, 1e-6
"""Amounts of knowledge, which is 0 at the paramagnet and 1 when decoded. A perturbation starts at
the first, so that it can grow for long and stay linear. Past the second it has surely grown."""


def landmarks(ensemble: Ensemble, perturbation: float, size: int) -> dict[str, float]:
    """The flip rate of each landmark that exists, by its name.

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
    """p₂: the flip rate below which a faint perturbation of the paramagnet grows.

    None if it never grows, or if there is no paramagnet.
    """

    def on_grid(solver: GridSolver) -> float | None:
        """p₂ on this solver's grid alone."""

        def grows(p: float) -> bool:
            """Whether an iteration adds to the knowledge that is left of a faint start."""
            solver.start(BinarySymmetric(p), known=_FAINT)
            solver.advance(30)  # long enough for the leading mode alone to remain
            before = solver.knowledge()
            solver.advance(1)
            return solver.knowledge() > min(before, _SATURATED)

        # The paramagnet exists if nothing comes of knowing nothing. Any flip rate shows that.
        solver.start(BinarySymmetric(0.25), known=0)
        solver.advance(1)
        if solver.knowledge() > 0:
            return None
        p = bisect(grows, 0.5, _RESOLUTION / 100)
        return p if p > _RESOLUTION else None

    return extrapolate({n: on_grid(GridSolver(ensemble, n)) for n in (size // 2, size)})


def ferromagnet_limit(ensemble: Ensemble, perturbation: float, size: int) -> float | None:
    """p₁: the flip rate up to which the ferromagnet survives erasing this share of its messages.

    None if it survives at every flip rate.
    """
    solver = GridSolver(ensemble, size)

    def returns(p: float) -> bool:
        return solver.solve(BinarySymmetric(p), 1 - perturbation, _MAX_ITERATIONS).ferromagnetic

    p = bisect(returns, 0.5, _P1_RESOLUTION)
    return p if p < 0.5 - _P1_RESOLUTION else None


def trace_branches(
    ensemble: Ensemble, marks: dict[str, float], perturbation: float, size: int, steps: int
) -> Iterator[dict[str, Any]]:
    """A row for each solution at each flip rate, with `steps` rates between two landmarks.

    `marks` is what `landmarks` returns. A solution is stable if the blind start or the perturbed
    ferromagnet reaches it. The stable one of least free energy is dominant, any other metastable.
    """
    solver = GridSolver(ensemble, size)
    for p in _flip_rates(list(marks.values()), steps):
        channel = BinarySymmetric(p)
        reached = [
            solver.solve(channel, known, _MAX_ITERATIONS) for known in (BLIND, 1 - perturbation)
        ]
        stable = {solution.branch: solution for solution in reached}
        lowest = min(stable, key=lambda branch: stable[branch].free_energy)
        solutions = [
            (solution, "dominant" if branch == lowest else "metastable")
            for branch, solution in stable.items()
        ]
        # A start of no knowledge at all stays on the paramagnet, even where that is unstable.
        unperturbed = solver.solve(channel, 0.0, max_iterations=2)
        if unperturbed.overlap == 0 and "paramagnetic" not in stable:
            solutions.append((unperturbed, "unstable"))
        for solution, status in solutions:
            yield {
                "p": p,
                "branch": solution.branch,
                "status": status,
                "overlap": solution.overlap,
                "free_energy": solution.free_energy,
            }


def _flip_rates(marks: list[float], steps: int) -> list[float]:
    """`steps` flip rates in each of the spans into which the landmarks `marks` cut (0, ½).

    They are crowded towards the landmarks, where branches bend.
    """
    fractions = (1 - np.cos(np.linspace(0, np.pi, steps))) / 2
    # Rounded, so that the last digits of a landmark do not move the rows.
    edges = np.round([0.0, *sorted(marks), 0.5], 4)
    spans = [(low + _CLEARANCE, high - _CLEARANCE) for low, high in pairwise(edges)]
    return [
        round(p, 6) for low, high in spans if low < high for p in low + (high - low) * fractions
    ]
