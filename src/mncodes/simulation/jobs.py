"""One noise level's frames, shared among jobs, with the very counts that one job would find.

A job sends a range of the frames, and lists them as *stretches*: each runs up to and including a
failed frame, and the last one up to the job's end. Laid end to end, the jobs' stretches can be
added up to any failure, and so the count can stop at `frame_errors` just as a single loop does.
"""

from collections.abc import Iterable, Mapping

import numpy as np

from mncodes.channels import Channel
from mncodes.simulation.counting import Failure, Tally, count_errors, growing_batches
from mncodes.simulation.frames import Frames, Simulator

Stretch = Mapping[str, int]
"""Its `frames` and their `iterations`, and the fields of `Failure` for the last of them."""


def send_range(
    simulator: Simulator, channel: Channel, frames: range, max_frame_errors: int
) -> list[Stretch]:
    """The stretches of these frames. It ends early if it has enough errors by itself."""
    stretches: list[Stretch] = []
    listed_frames = listed_iterations = 0

    def end_stretch(frames_so_far: int, iterations_so_far: int, last: Iterable[int]) -> None:
        nonlocal listed_frames, listed_iterations
        lengths = {
            "frames": frames_so_far - listed_frames,
            "iterations": iterations_so_far - listed_iterations,
        }
        stretches.append(lengths | dict(zip(Failure._fields, last, strict=True)))
        listed_frames, listed_iterations = frames_so_far, iterations_so_far

    def list_failures(sent: Frames, tally: Tally) -> None:
        frames_before = tally.frames - sent.iterations.size
        iterations = tally.iterations - sent.iterations.sum() + np.cumsum(sent.iterations)
        for frame in np.flatnonzero(sent.wrong_bits).tolist():
            failure = (int(getattr(sent, name)[frame]) for name in Failure._fields)
            end_stretch(frames_before + frame + 1, int(iterations[frame]), failure)

    batches = growing_batches(simulator, channel, frames)
    tally = count_errors(batches, max_frame_errors=max_frame_errors, after_batch=list_failures)
    if tally.frames > listed_frames:
        end_stretch(tally.frames, tally.iterations, [0] * len(Failure._fields))
    return stretches


def tally_of(stretches: Iterable[Stretch], max_frame_errors: int) -> Tally:
    """The tally of all jobs' stretches, in their order, up to so many failures."""
    tally = Tally()
    for stretch in stretches:
        tally.frames += stretch["frames"]
        tally.iterations += stretch["iterations"]
        if stretch["wrong_bits"]:
            tally.failures[Failure._make(stretch[name] for name in Failure._fields)] += 1
            tally.frame_errors += 1
            tally.message_frame_errors += stretch["wrong_message_bits"] > 0
        if tally.frame_errors == max_frame_errors:
            break
    return tally
