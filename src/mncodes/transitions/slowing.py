"""The grid solver's spinodal, from how decoding slows down just below it.

A distance δ from the spinodal costs 1/√δ iterations, so bisection spends nearly all its time on
its last steps. Instead we watch the *knowledge* k, which is 1 less the Bhattacharyya parameter of
the bits' messages, and rises to 1 as they are decoded. The *progress* ln(k/(1 − k)) is cut into
*stages* of equal length, and a stage's *speed* is the least progress of one iteration in it.

Each stage's speed falls linearly with the noise. If it is v₁ at p₁ and v₂ at p₂ > p₁, then it
vanishes at

    p₂ + (p₂ − p₁)·v₂/(v₁ − v₂).

The least of these over the stages is the *predicted* spinodal, and that stage is the *bottleneck*.
Each further run goes closer to the prediction, and makes a better one.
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
"""In resolutions: the furthest that a prediction is trusted beyond a noise that was seen to decode.
Only within that can a second bottleneck hide behind the first."""

_STAGE = 0.1
"""The length of a stage, in progress: short enough to tell two bottlenecks apart."""

_NEARLY_DECODED = 1 - 1e-5
"""The knowledge from which on a run is not timed, since its progress diverges at 1."""


class Run(NamedTuple):
    """A blind start that decoded at the noise level `p`."""

    p: float
    progress: NDArray[np.float64]
    """After each iteration. Unlike the knowledge itself, it rises evenly at both ends."""


def spinodal_by_slowing(
    solver: GridSolver,
    channel: type[Channel],
    resolution: float,
    max_iterations: int,
    stability: float | None,
) -> Estimate:
    """The spinodal on the solver's grid. Its `error` is 0: one grid cannot tell its own.

    The search ends when two predictions in a row agree. Where they never do, it is a bisection.
    """
    # Decoding succeeds at `low`, and fails at `high`.
    low, high = 0.0, channel.ceiling if stability is None else stability
    # A stability limit is tried first. If it decodes there, the transition is continuous.
    p = between(0, high) if stability is None else stability
    last_run, predicted, capped = None, math.inf, False
    while True:
        # Only a step well below the resolution shows that an iteration has come to rest.
        run, at_rest = _run(solver, channel, p, max_iterations, tolerance=resolution / 20)
        if run is None:
            high, capped = p, not at_rest
        elif p == stability:
            return Estimate(stability, error=0, capped=False)
        else:
            earlier = predicted
            predicted = _predicted_spinodal(last_run, run) if last_run else math.inf
            low, last_run = p, run
            # It must have moved little, also against the distance over which it extrapolates.
            is_steady = abs(predicted - earlier) < min(2 * resolution, (predicted - low) / 5)
            if is_steady and predicted < min(low + _REACH * resolution, high):
                return Estimate(predicted, error=0, capped=False)
        if high - low <= resolution:
            return Estimate((low + high) / 2 if last_run else None, error=0, capped=capped)
        p = _next_noise(low, high, predicted, resolution)


def _next_noise(low: float, high: float, predicted: float, resolution: float) -> float:
    """Where to run next, when `low` decodes, `high` does not, and a spinodal is `predicted`.

    As a rule that is three quarters of the way from `low` to the prediction.
    """
    is_usable = low + 2 * resolution < predicted < high
    if not is_usable:
        return between(low, high)
    distance, reach = predicted - low, _REACH * resolution
    # The search can end once a run is within reach of the prediction; any closer is only slower.
    # From under 6 reaches, the usual step would end closer than that, or just short of it.
    is_last_step = distance < 6 * reach
    # From under 1.5, a run just within reach would be too like the last one to extrapolate from.
    has_room = distance > 1.5 * reach
    if is_last_step and has_room:
        return predicted - 0.9 * reach
    return predicted - distance / 4


def _run(
    solver: GridSolver, channel: type[Channel], p: float, max_iterations: int, tolerance: float
) -> tuple[Run | None, bool]:
    """The run from a blind start at noise `p`, None if it fails; and whether it came to rest.

    It is at rest once an iteration changes it by less than `tolerance`. The solver is restarted.
    """
    equations = solver.equations
    # Of the densities from the bits that must be right, watch those whose knowledge can reach 1.
    can_be_certain = [density for density in equations.scored if density in equations.certain]
    watched = can_be_certain or equations.scored
    history = np.empty(max_iterations)  # receives their mean knowledge after each iteration
    solver.start(channel(p), BLIND)
    iterations, decoded, at_rest = solver.advance(max_iterations, tolerance, history, watched)
    if not decoded:
        return None, at_rest
    knowledge = history[:iterations]
    # What the start knew may first fade.
    knowledge = knowledge[knowledge.argmin() :]
    knowledge = knowledge[(knowledge > 0) & (knowledge < _NEARLY_DECODED)]
    progress = np.log(knowledge / (1 - knowledge))
    return Run(p, np.maximum.accumulate(progress)), at_rest


def _predicted_spinodal(quieter: Run, noisier: Run) -> float:
    """The least noise at which some stage's speed extrapolates to zero; infinite if none slows."""
    quieter_speeds = _speed_by_stage(quieter)
    steps_to_zero = math.inf  # in steps of the difference in noise between the two runs
    for stage, speed in _speed_by_stage(noisier).items():
        # A bottleneck shifts a little with the noise.
        before = min(quieter_speeds.get(stage + shift, math.inf) for shift in (-1, 0, 1))
        if speed < before < math.inf:
            steps_to_zero = min(steps_to_zero, speed / (before - speed))
    return noisier.p + steps_to_zero * (noisier.p - quieter.p)


def _speed_by_stage(run: Run) -> dict[int, float]:
    """The least progress that one iteration makes in each stage, by the stage's number.

    Stages that pass in an iteration or two have no speed that could be read off, and are left out.
    """
    stage_of_iteration = run.progress[:-1] // _STAGE
    stages, firsts, iterations = np.unique(
        stage_of_iteration, return_index=True, return_counts=True
    )
    if not stages.size:
        return {}
    # Progress never falls, so a stage lasts from its first iteration to the next stage's.
    speeds = np.minimum.reduceat(np.diff(run.progress), firsts)
    is_slow = iterations > 2
    return dict(zip(stages[is_slow].tolist(), speeds[is_slow].tolist(), strict=True))
