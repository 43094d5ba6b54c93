"""Choosing among ensembles by the frames that their drawn codes lose.

In each round, all that are left send frames at one noise, and the worse half drops out. Every round
has the same work, so later ones can afford more frames each, at a lower error rate.
"""

from collections.abc import Callable
from functools import partial

from mncodes.basics.threads import in_order
from mncodes.designer.drawn_codes import DrawnCodes, ErrorCount, margin_step
from mncodes.designer.goals import TARGET_ERROR_RATE

ENOUGH_ERRORS = 100
"""Failed frames that tell two error rates apart if they differ by a third. A count that only steers
takes a part of this, and one that ranks close rivals takes more."""

# These were found by trial.
_FIRST_ERROR_RATE = 0.03
"""The first round is run where the first entrant loses this share of its frames."""
_HIGHEST_ERROR_RATE = 0.3
"""No round aims at a larger share of failed frames, however little work it has."""


def race(
    entrants: list[DrawnCodes], work: float, threads: int, after_round: Callable[[float], object]
) -> tuple[int, float]:
    """The winner's index in `entrants`, and the noise at which a further round would be run.

    The rounds share the `work`; finding the first noise takes up to a tenth more. `after_round` is
    told each new noise.
    """
    running = list(range(len(entrants)))
    rounds = max((len(running) - 1).bit_length(), 1)  # log₂, rounded up
    noise = entrants[0].noise_for(_FIRST_ERROR_RATE, ENOUGH_ERRORS // 4, work / 10, threads=threads)
    for _ in range(rounds):
        work_each = work / rounds / len(running)
        count = partial(DrawnCodes.count, noise=noise, errors=2 * ENOUGH_ERRORS, work=work_each)
        tasks = [(entrants[index],) for index in running]
        # `in_order` yields count(*task) for each task in turn, computed on several threads.
        counts = dict(zip(running, in_order(count, tasks, threads), strict=True))
        ranked = sorted(running, key=lambda index: counts[index].error_rate)
        running = ranked[: (len(ranked) + 1) // 2]
        leader = running[0]
        # Half as many are left, so each will have twice the work.
        noise = _next_noise(entrants[leader], counts[leader], 2 * work_each)
        after_round(noise)
    return running[0], noise


def _next_noise(leader: DrawnCodes, last: ErrorCount, work: float) -> float:
    """The noise nearest to the target at which this `work` still gives the leader enough errors.

    It is extrapolated from the leader's `last` count.
    """
    affordable_frames = last.frames * work / last.work
    measurable = ENOUGH_ERRORS / 2 / affordable_frames
    wanted = min(max(TARGET_ERROR_RATE, measurable), _HIGHEST_ERROR_RATE)
    margin = leader.best_code.margin(last.noise) + margin_step(last.error_rate, wanted)
    return leader.best_code.noise_at(margin)
