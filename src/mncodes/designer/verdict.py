"""Measuring a chosen design, beside the regular codes of its rate.

A `Design` is frozen, so these functions return a copy with more fields filled in. Its fields call
the best regular code `plain`. The shares of the work and the numbers of codes were found by trial.
"""

from dataclasses import replace

from mncodes.channels import channel_named
from mncodes.designer import goals, regular
from mncodes.designer.drawn_codes import DrawnCodes, ErrorCount, margin_step
from mncodes.designer.goals import TARGET_ERROR_RATE
from mncodes.designer.race import ENOUGH_ERRORS
from mncodes.designer.result import Design

_LONG_STEP = 1.3
"""An error floor may have flattened the waterfall, so each further try moves the noise by this many
times the predicted step. Found by trial."""
_MOST_STEPS = 10
"""Only a code that fails at any noise needs more of those steps."""
_CONFIRMED_WITHIN = 3
"""The target counts as confirmed if the interval ends below so many times it. Found by trial."""


def at_infinite_length(found: Design) -> Design:
    """The design with the best regular code's name and spinodal, and a note if that is no worse."""
    rival, spinodal = regular.best_spinodal(found.rate, channel_named(found.channel))
    note = f"this design does not beat {rival.name}, whose spinodal is {spinodal:.4g}"
    notes = (note,) if found.spinodal <= spinodal else ()
    return replace(found, plain=rival.name, plain_spinodal=spinodal, notes=notes)


def at_length(
    found: Design, N: int, start: float | None, work: float, seed: int, threads: int
) -> Design:
    """The design with the noise that it bears at length N, and the frames that it lost there.

    The codes and frames are fresh ones, which had no part in the choice. `start` is a first guess
    of that noise, if there is one.
    """
    channel = channel_named(found.channel)
    codes = 4 if N < 20_000 else 2
    drawn = DrawnCodes(found.ensemble, channel, N, seed, purpose="confirm", codes=codes)
    noise = drawn.noise_for(TARGET_ERROR_RATE, ENOUGH_ERRORS // 2, work / 2, start, threads)
    # An extrapolation can land where no code reaches the target. If exact bounds say so, lower it.
    noise = drawn.best_code.within_bounds(noise, TARGET_ERROR_RATE)
    drawn.draw_up_to(_codes_to_average(N))
    count = _count_at_target(drawn, noise, work / 2, threads)
    notes = _notes_on(count)
    rival_N, rival_work = min(N, goals.LONGEST_REGULAR), work / 15
    # The regular code that loses the fewest frames there, with its count; None if none is drawn.
    best = regular.best_at_length(
        found.rate, channel, rival_N, count.noise, rival_work, seed, threads
    )
    if best:
        rival, rival_count = best
        rival_error_rate = rival_count.errors / rival_count.frames
        found = replace(found, plain=rival.name, plain_frame_error_rate=rival_error_rate)
        if rival_N < N:
            notes.append(f"the regular codes were measured at N = {rival_N:,}, not at {N:,}")
        if not count.is_clearly_below(rival_count):
            notes.append(f"at this noise the design does not clearly beat {rival.name}")
    low, high = count.interval
    return replace(
        found,
        N=N,
        noise=count.noise,
        frames=count.frames,
        frame_errors=count.errors,
        frame_error_rate_low=low,
        frame_error_rate_high=high,
        best_noise=drawn.best_code.noise_limit(TARGET_ERROR_RATE),
        notes=(*found.notes, *notes),
    )


def _codes_to_average(N: int) -> int:
    """From 32 up to N = 500, to 3 from 20,000: short codes differ most, and are quick to draw."""
    if N >= 20_000:
        return 3
    return min(max(16_000 // N, 4), 32)


def _count_at_target(drawn: DrawnCodes, noise: float, work: float, threads: int) -> ErrorCount:
    """The failed frames at the `noise` where the target error rate is expected.

    As long as frames clearly fail too often, it counts again, at less noise.
    """
    count = drawn.count_evenly(_rounded(noise), ENOUGH_ERRORS, work, threads)
    work_left = max(work - count.work, work / 2)
    for _ in range(_MOST_STEPS):
        if count.interval[0] <= TARGET_ERROR_RATE:
            break
        step = _LONG_STEP * margin_step(count.error_rate, TARGET_ERROR_RATE)
        noise = drawn.best_code.noise_at(drawn.best_code.margin(count.noise) + step)
        count = drawn.count_evenly(_rounded(noise), ENOUGH_ERRORS, work_left, threads)
    return count


def _notes_on(count: ErrorCount) -> list[str]:
    """A warning if the count's 95% interval refutes the target, or is too wide to confirm it."""
    low, high = count.interval
    one_in = round(1 / TARGET_ERROR_RATE)
    if low > TARGET_ERROR_RATE:
        return [f"its frames fail more often than the 1 in {one_in} that it aimed at"]
    if high > _CONFIRMED_WITHIN * TARGET_ERROR_RATE:
        return [
            f"{count.frames:,} frames cannot confirm 1 error in {one_in}; "
            "that noise is an extrapolation"
        ]
    return []


def _rounded(noise: float) -> float:
    """To the four digits that are printed, so that the printed level is the one measured."""
    return float(f"{noise:.4g}")
