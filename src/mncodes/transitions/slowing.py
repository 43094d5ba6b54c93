"""The grid solver's spinodal, from how decoding slows down just below it.

A distance δ from the spinodal costs 1/√δ iterations, so bisection spends nearly all its time on
its last steps. But at each stage of the decoding, the speed falls linearly with the noise. Two
runs that decode therefore tell where the slowest stage will come to a halt.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import BLIND, between

_REACH = 10
"""In resolutions: the furthest that a halt may lie beyond a noise that was seen to decode. Only
within that can a second narrow place hide behind the first."""

_STAGE = 0.1
"""Of the progress."""
_NEARLY_SURE = 1 - 1e-5


class Run(NamedTuple):
    p: float
    progress: NDArray[np.float64]
    """The log odds of the knowledge after each iteration, which rise evenly at both ends."""


def spinodal_by_slowing(
    solver: GridSolver,
    channel: type[Channel],
    resolution: float,
    max_iterations: int,
    stability: float | None,
) -> Estimate:
    """It ends when two halts in a row agree. Where they never do, it is a bisection."""
    low, high, capped = 0.0, channel.ceiling if stability is None else stability, False
    last, halt, p = None, math.inf, between(0, high) if stability is None else stability
    reach = _REACH * resolution
    while True:
        run, at_rest = _run(solver, channel, p, max_iterations, resolution / 20)
        if run is None:
            high, capped = p, not at_rest
        elif p == stability:
            return Estimate(stability, 0, False)
        else:
            earlier, halt = halt, _halt(last, run) if last else math.inf
            low, last = p, run
            is_steady = abs(halt - earlier) < min(2 * resolution, (halt - low) / 5)
            if is_steady and halt < min(low + reach, high):
                return Estimate(halt, 0, False)
        if high - low <= resolution:
            return Estimate((low + high) / 2 if last else None, 0, capped)
        if not low + 2 * resolution < halt < high:
            p = between(low, high)
        elif 1.5 * reach < halt - low < 6 * reach:
            p = halt - 0.9 * reach  # any closer would only be slower
        else:
            p = halt - (halt - low) / 4


def _run(
    solver: GridSolver, channel: type[Channel], p: float, max_iterations: int, tolerance: float
) -> tuple[Run | None, bool]:
    """None if it does not decode; and whether it came to rest."""
    equations = solver.equations
    history = np.empty(max_iterations)
    watched = [
        density for density in equations.scored if density in equations.certain
    ] or equations.scored
    solver.start(channel(p), BLIND)
    iterations, decoded, at_rest = solver.advance(max_iterations, tolerance, history, watched)
    if not decoded:
        return None, at_rest
    knowledge = history[:iterations]
    # What the start knew may first fade.
    knowledge = knowledge[knowledge.argmin() :]
    knowledge = knowledge[(knowledge > 0) & (knowledge < _NEARLY_SURE)]
    return Run(p, np.maximum.accumulate(np.log(knowledge / (1 - knowledge)))), at_rest


def _halt(quieter: Run, noisier: Run) -> float:
    """The least noise at which some stage's speed extrapolates to zero."""
    known, room = _slowest_by_stage(quieter), math.inf
    for stage, speed in _slowest_by_stage(noisier).items():
        # A narrow place shifts a little with the noise.
        before = min(known.get(stage + shift, math.inf) for shift in (-1, 0, 1))
        if speed < before < math.inf:
            room = min(room, speed / (before - speed))
    return noisier.p + room * (noisier.p - quieter.p)


def _slowest_by_stage(run: Run) -> dict[int, float]:
    """Stages that pass in a step or two have no speed that could be read off."""
    stages, firsts, steps = np.unique(run.progress[:-1] // _STAGE, True, return_counts=True)
    slowest = np.minimum.reduceat(np.diff(run.progress), firsts) if firsts.size else firsts
    return dict(zip(stages[steps > 2].tolist(), slowest[steps > 2].tolist(), strict=True))
