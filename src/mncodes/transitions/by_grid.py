"""Transitions from the grid solver.

A grid misplaces a transition by an amount that falls as 1/size². So the transition is found on two
grids or more, and extrapolated to an infinitely fine one.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from mncodes.channels import Channel, Erasure
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.estimates import Estimate, bounded, extrapolate
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.search import (
    BLIND,
    NEARLY_ALL,
    Method,
    Probe,
    Transition,
    locate,
    rests_on_cap,
    search,
)
from mncodes.transitions.slowing import spinodal_by_slowing

_RESOLUTION = 4e-6
"""In p: well below the error that is left after extrapolation, about 3e-5."""

_MAX_ITERATIONS = 100_000
"""For one solution. A distance δ from a spinodal takes of the order of 1/√δ."""


def search_grids(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    sizes: Iterable[int],
    resolution: float,
    max_iterations: int,
    stability: float | None,
) -> Iterator[tuple[int, list[Probe]]]:
    """Each of the `sizes`, with the solutions that the search on that grid computed."""
    others = intermediate_starts(ensemble, channel, transition, stability)
    for size in sizes:
        # Near a spinodal the smallest step is proportional to the distance from it. So only
        # a step well below the resolution shows that the iteration has come to rest.
        solve = partial(
            GridSolver(ensemble, size).solve,
            max_iterations=max_iterations,
            tolerance=resolution / 20,
        )
        method = Method(solve, BLIND, NEARLY_ALL, intermediate=others)
        yield size, search(method, channel, transition, resolution, stability)


def grid_estimate(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    sizes: Iterable[int],
    resolution: float = _RESOLUTION,
    max_iterations: int = _MAX_ITERATIONS,
    accuracy: float = 0.0,
    after_grid: Callable[[int, float | None], object] = lambda size, p: None,
) -> Estimate:
    """The transition on an infinitely fine grid, from ever finer ones until `accuracy` is reached.

    The `sizes` rise. Each grid and the one before give an extrapolation, whose error is taken as
    half its change from the last one. With only two grids the error is unknown, and infinite.
    `after_grid` is told each size, and the transition on that grid.
    """
    stability = stability_limit(ensemble, channel)

    def on_grid(size: int) -> Estimate:
        """The transition on this grid alone."""
        limits = (resolution, max_iterations, stability)
        if transition == "spinodal":
            found = spinodal_by_slowing(GridSolver(ensemble, size), channel, *limits)
        else:
            [(_, probes)] = search_grids(ensemble, channel, transition, [size], *limits)
            found = Estimate(locate(probes, transition), 0, rests_on_cap(probes, transition))
        after_grid(size, found.p)
        return found

    first_size, *finer_sizes = sizes
    first = on_grid(first_size)
    if _any_grid_is_exact(ensemble, channel):
        return first._replace(p=bounded(first.p, stability))

    coarser = {first_size: first.p}
    best = Estimate(None, math.inf, capped=False)
    for earlier_extrapolations, size in enumerate(finer_sizes):
        finer = on_grid(size)
        p = bounded(extrapolate(coarser | {size: finer.p}), stability)
        error = abs((p or 0) - (best.p or 0)) / 2 if earlier_extrapolations else math.inf
        best, coarser = Estimate(p, error, finer.capped), {size: finer.p}
        if error <= accuracy:
            break
    return best


def _any_grid_is_exact(ensemble: Ensemble, channel: type[Channel]) -> bool:
    """On erasures, with unbiased messages, every |x| is 0 or 1. Every grid has those two."""
    return channel is Erasure and ensemble.bias == 0.5


def grid_transition(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    size: int = 64,
    resolution: float = _RESOLUTION,
    max_iterations: int = _MAX_ITERATIONS,
) -> float | None:
    """The transition, extrapolated from a grid of this size and one of half the size."""
    sizes = (size // 2, size)
    return grid_estimate(ensemble, channel, transition, sizes, resolution, max_iterations).p
