"""Transitions from the grid solver.

A grid misplaces a transition by an amount that falls as 1/size². So the transition is found on two
grids or more, and extrapolated to an infinitely fine one. On each grid a `Bracket` checks it. The
error is that of the extrapolation, plus what the brackets leave open.

A bracket's `checked(margin)` solves that far on either side of its `guess`, and returns the guess
with the distance to a win below it and a loss above it as its error.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import partial

from mncodes.basics.scoring import BLIND
from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import Known
from mncodes.saddle.faint import solve_from
from mncodes.saddle.grid import GridSolver, any_grid_is_exact
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.bracket import Bracket
from mncodes.transitions.estimates import Estimate, bounded, extrapolate
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.search import (
    NEARLY_ALL,
    Method,
    Probe,
    Transition,
    locate,
    rests_on_cap,
    search,
    verdict_at,
    verdicts_of,
)
from mncodes.transitions.slowing import REACH, spinodal_by_slowing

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
) -> Iterator[tuple[int, list[Probe]]]:
    """Each of the `sizes`, with the solutions that the search on that grid computed.

    The search does not stop at the stability limit, so that it shows what the solver itself finds.
    """
    stability = stability_limit(ensemble, channel)
    others = intermediate_starts(ensemble, channel, transition, stability)
    for size in sizes:
        method = _grid_method(GridSolver(ensemble, size), resolution, max_iterations, others)
        yield size, search(method, channel, transition, resolution)


def _grid_method(
    solver: GridSolver, resolution: float, max_iterations: int, intermediate: tuple[Known, ...]
) -> Method:
    """The solver as a search uses it. `intermediate` are further starts that may reach a rival."""
    # Near a spinodal the smallest step is proportional to the distance from it. So only
    # a step well below the resolution shows that the iteration has come to rest.
    solve = partial(solve_from, solver, max_iterations=max_iterations, tolerance=resolution / 20)
    return Method(solve, BLIND, NEARLY_ALL, intermediate=intermediate)


def grid_estimate(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    sizes: Iterable[int],
    resolution: float = _RESOLUTION,
    max_iterations: int = _MAX_ITERATIONS,
    accuracy: float = 0.0,
    after_grid: Callable[[int, float | None], object] = lambda size, p: None,
    seen: list[Probe] | None = None,
) -> Estimate:
    """The transition on an infinitely fine grid, from ever finer ones until `accuracy` is reached.

    The `sizes` rise. Each grid and the one before give an extrapolation, whose own error is taken
    as half its change from the last one. With only two grids that is unknown, and infinite.
    `after_grid` is told each size, and the transition on that grid. `seen` is left with the
    solutions that the search on the finest grid computed.
    """
    stability = stability_limit(ensemble, channel)

    probes: dict[int, list[Probe]] = {}

    def on_grid(size: int) -> Bracket:
        """The transition on this grid alone, as the `guess` of a bracket not yet `checked`."""
        search_on = spinodal_by_slowing if transition == "spinodal" else _thermodynamic
        probes[size] = []
        kept = None if seen is None else probes[size]
        found = search_on(
            GridSolver(ensemble, size), channel, resolution, max_iterations, stability, kept
        )
        after_grid(size, found.guess.p)
        return found

    def finished(found: Estimate) -> Estimate:
        """The estimate as it is reported, never beyond the stability limit."""
        if seen is not None:
            seen.extend(probes[max(probes)])
        # The cap did no harm if the transition is bracketed closely enough all the same.
        capped = found.capped and found.error > accuracy
        return Estimate(bounded(found.p, stability), found.error, capped)

    first_size, *finer_sizes = sizes
    grids = {first_size: on_grid(first_size)}
    if any_grid_is_exact(ensemble, channel):
        return finished(grids[first_size].checked(_margin(0, accuracy, resolution)))

    best: Estimate | None = None
    for size in finer_sizes:
        coarser_size = max(grids)
        grids = {coarser_size: grids[coarser_size], size: on_grid(size)}
        # The extrapolation is (1 + excess)·finer − excess·coarser.
        excess = 1 / ((size / coarser_size) ** 2 - 1)
        _, error = _extrapolation(grids, best, stability)
        margin = _margin(error, accuracy, resolution, gain=1 + 2 * excess)
        coarser, finer = (grid.checked(margin) for grid in grids.values())
        # A check may have replaced a guess.
        p, error = _extrapolation(grids, best, stability)
        left_open = (1 + excess) * finer.error + excess * coarser.error
        best = Estimate(p, error + left_open, finer.capped)
        if error <= accuracy:
            break
    return finished(best or Estimate(None, math.inf, capped=False))


def _thermodynamic(
    solver: GridSolver,
    channel: type[Channel],
    resolution: float,
    max_iterations: int,
    stability: float | None,
    seen: list[Probe] | None,
) -> Bracket:
    """The thermodynamic transition on the solver's grid, with what its search saw."""
    transition: Transition = "thermodynamic"
    others = intermediate_starts(solver.ensemble, channel, transition, stability)
    method = _grid_method(solver, resolution, max_iterations, others)
    probes = search(method, channel, transition, resolution, stability)
    if seen is not None:
        seen.extend(probes)
    return Bracket(
        guess=Estimate(locate(probes, transition), math.inf, rests_on_cap(probes, transition)),
        verdicts=verdicts_of(probes, transition),
        judge=partial(verdict_at, method, channel, transition),
        ceiling=channel.ceiling if stability is None else stability,
        resolution=resolution,
    )


def _extrapolation(
    grids: dict[int, Bracket], last: Estimate | None, stability: float | None
) -> tuple[float | None, float]:
    """The transition from the guesses on two grids, and half its change from the `last` one."""
    p = bounded(extrapolate({size: grid.guess.p for size, grid in grids.items()}), stability)
    return p, abs((p or 0) - (last.p or 0)) / 2 if last else math.inf


def _margin(error: float, accuracy: float, resolution: float, gain: float = 1.0) -> float:
    """How closely to check a grid's guess, if `gain` times that adds to an `error` of the grids.

    A closer check takes longer, so it gets nearly all that the wanted `accuracy` has to spare.
    """
    if accuracy == 0 or math.isinf(error):
        # Nothing to share out. A spinodal's guess lies at most this far beyond a known win.
        return REACH * resolution
    spare = 0.99 * (accuracy - error) if error <= accuracy else error / 2
    # The test for rest cannot tell noise levels apart that are much closer than the resolution.
    return max(spare / gain, resolution / 10)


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
