"""Transitions from the grid solver."""

from collections.abc import Iterator
from functools import partial

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.estimates import extrapolate
from mncodes.transitions.search import Method, Probe, Transition, locate, search

BLIND = 1e-6
"""The fraction of bits known at a start of almost no knowledge."""

_INFORMED = 1 - 1e-4


def grid_method(ensemble: Ensemble, size: int, max_iterations: int, tolerance: float) -> Method:
    solver = GridSolver(ensemble, size)
    return Method(
        partial(solver.solve, max_iterations=max_iterations, tolerance=tolerance), BLIND, _INFORMED
    )


def search_two_grids(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    size: int,
    resolution: float,
    max_iterations: int,
) -> Iterator[tuple[int, list[Probe]]]:
    """The search on a grid of half the size, then on the full one."""
    for points in (size // 2, size):
        # Near a spinodal the smallest step is proportional to the distance from it.
        method = grid_method(ensemble, points, max_iterations, tolerance=resolution / 20)
        yield points, search(method, channel, transition, resolution)


def grid_transition(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    size: int = 64,
    resolution: float = 4e-6,
    max_iterations: int = 100_000,
) -> float | None:
    """The transition, extrapolated to an infinitely fine grid."""
    grids = search_two_grids(ensemble, channel, transition, size, resolution, max_iterations)
    return extrapolate({points: locate(probes, transition) for points, probes in grids})
