"""A guess at the grid solver's spinodal, from how decoding slows down just below it.

A distance δ from the spinodal costs 1/√δ iterations, so bisection spends nearly all its time on
its last steps. Instead we watch the *knowledge* k, which is 1 less the Bhattacharyya parameter of
the bits' messages, and rises to 1 as they are decoded. The *progress* ln(k/(1 − k)) is cut into
*stages* of equal length, and a stage's *speed* is the least progress of one iteration in it.

Each stage's speed falls linearly with the noise. If it is v₁ at p₁ and v₂ at p₂ > p₁, then it
vanishes at

    p₂ + (p₂ − p₁)·v₂/(v₁ − v₂).

The least of these over the stages is the *predicted* spinodal, and that stage is the *bottleneck*.
Each further run goes closer to the prediction, and makes a better one. It remains a guess, since a
stage may be slow for other reasons, and is left to a `Bracket` to check.

Where decoding must grow from a faint start, it may end at the noise at which that no longer grows.
This *faint limit* follows from an eigenvalue, and is the guess if a run just below it decodes.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.saddle.faint import faint_densities, is_held_at_start, run_blind
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.mixtures import Weights
from mncodes.transitions.bracket import Bracket
from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import Probe, Verdict, between, bisect, seen_between

REACH = 10
"""In resolutions: the furthest that a guess lies beyond a noise that was seen to decode."""

_NEAR = 1.05
"""The faint limit is tried once a noise within this factor of it has decoded. A run next to it is
slow, and is spared where a later bottleneck stops decoding much sooner."""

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
    seen: list[Probe] | None = None,
) -> Bracket:
    """A guess at the spinodal on the solver's grid, with what was seen on the way to it.

    The search ends when two predictions in a row agree. Where they never do, it is a bisection.
    The guess's error is infinite until the bracket has checked it. Every run joins `seen`.
    """
    ceiling = channel.ceiling if stability is None else stability
    # Only a step well below the resolution shows that an iteration has come to rest.
    tolerance = resolution / 20
    verdicts: dict[float, Verdict] = {}
    state = list(solver.equations.roles)  # the rows of `solver.densities` that bits send
    stuck: dict[float, Weights] = {}  # the state in which a run came to rest, by noise level

    def record(p: float, decoded: bool, at_rest: bool) -> None:
        """Enter the solver's last run in `verdicts`, and in `stuck` if others may go on from it."""
        if seen is not None:
            seen.append(Probe(p, False, solver.solution(0, decoded, at_rest)))
        if decoded:
            verdicts[p] = "wins"
        else:
            verdicts[p] = "loses" if at_rest else "undecided"
        # Not with densities that are all but blank: only a blind run tests whether those grow.
        if verdicts[p] == "loses" and not faint_densities(solver):
            stuck[p] = solver.densities[state]

    def run_at(p: float) -> Run | None:
        """The run from a blind start, if it decodes."""
        run, at_rest = _run(solver, channel, p, max_iterations, tolerance)
        record(p, run is not None, at_rest)
        return run

    def judge(p: float) -> Verdict:
        """The verdict alone. A run gets as far as any at more noise, so it may begin from there."""
        if noisier := [level for level in stuck if level > p]:
            solver.start(channel(p), known=0)
            solver.densities[state] = stuck[min(noisier)]
            _, decoded, at_rest = solver.advance(max_iterations, tolerance)
            record(p, decoded, at_rest)
        else:
            run_at(p)
        return verdicts[p]

    def gets_started(p: float) -> bool:
        """Whether a faint start grows at this noise, or none is needed."""
        return not is_held_at_start(solver, channel(p), max_iterations, tolerance)

    def guessing(p: float | None, capped: bool = False) -> Bracket:
        """The result: the guess `p`, the verdicts so far, and `judge` to check it with."""
        # Without a spinodal, the error is the noise up to which one could have been missed.
        error = seen_between(verdicts, ceiling)[1] if p is None else math.inf
        return Bracket(Estimate(p, error, capped), verdicts, judge, ceiling, resolution)

    # There is no spinodal if decoding comes to rest even without noise.
    if judge(0.0) == "loses":
        return guessing(None)
    # Decoding succeeds at `low`, and does not at `high`.
    low, high = 0.0, ceiling
    # A stability limit is tried first. If it decodes there, the transition is continuous.
    p = between(0, high) if stability is None else stability
    last_run, predicted, capped = None, math.inf, False
    faint_limit = None
    while True:
        run = run_at(p)
        if run is None:
            high, capped = p, verdicts[p] == "undecided"
        elif p == stability:
            return guessing(stability)
        else:
            earlier = predicted
            predicted = _predicted_spinodal(last_run, run) if last_run else math.inf
            low, last_run = p, run
            near = min(_NEAR * low, high)
            if faint_limit is None and not gets_started(near):
                faint_limit = bisect(gets_started, near, resolution / 100, low=low)
                just_below = max(faint_limit - REACH * resolution, low)
                if judge(just_below) == "wins":
                    return guessing(faint_limit)
            # It must have moved little, also against the distance over which it extrapolates.
            is_steady = abs(predicted - earlier) < min(2 * resolution, (predicted - low) / 5)
            if is_steady and predicted < min(low + REACH * resolution, high):
                return guessing(predicted)
        if high - low <= resolution:
            return guessing((low + high) / 2 if "wins" in verdicts.values() else None, capped)
        p = _next_noise(low, high, predicted, resolution)


def _next_noise(low: float, high: float, predicted: float, resolution: float) -> float:
    """Where to run next, when `low` decodes, `high` does not, and a spinodal is `predicted`.

    As a rule that is three quarters of the way from `low` to the prediction.
    """
    is_usable = low + 2 * resolution < predicted < high
    if not is_usable:
        return between(low, high)
    distance, reach = predicted - low, REACH * resolution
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

    def advance(done: int) -> tuple[int, bool, bool]:
        return solver.advance(max_iterations - done, tolerance, history[done:], watched)

    iterations, decoded, at_rest = run_blind(solver, channel(p), max_iterations, tolerance, advance)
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
