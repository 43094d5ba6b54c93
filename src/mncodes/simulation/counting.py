"""The one loop that sends frames, and the tally that it keeps."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mncodes.basics.threads import in_order
from mncodes.channels import Channel
from mncodes.simulation.frames import Frames, Simulator, Task

BITS_A_BATCH = 2_000_000
"""Enough that Python's share of the time is small, at some 30 bytes of memory a bit."""
_FIRST_BATCH = 16
"""Frames: as many as the decoder works on at once."""


class Batch(NamedTuple):
    """Frames that are sent together."""

    simulator: Simulator
    channel: Channel
    frames: int
    task: Task
    skip: int = 0
    """Its first frames, which another job counts."""


class Failure(NamedTuple):
    """How one frame failed."""

    wrong_bits: int
    wrong_message_bits: int
    converged: bool
    """If so, the estimate is another codeword, and the receiver cannot know that it is wrong."""


@dataclass
class Tally:
    """The frames sent so far, the iterations that they took, and those that failed."""

    frames: int = 0
    iterations: int = 0
    frame_errors: int = 0
    message_frame_errors: int = 0
    failures: Counter[Failure] = field(default_factory=Counter)
    """How many frames failed in each way."""

    def add(self, sent: Frames) -> None:
        failed = np.flatnonzero(sent.wrong_bits)
        self.frames += sent.iterations.size
        self.iterations += int(sent.iterations.sum())
        self.frame_errors += failed.size
        self.message_frame_errors += int(np.count_nonzero(sent.wrong_message_bits))
        columns = (getattr(sent, name)[failed].tolist() for name in Failure._fields)
        self.failures.update(map(Failure, *columns))

    def failed_with(self, has_property: Callable[[Failure], bool]) -> int:
        """The number of frames whose failure has this property."""
        return sum(frames for failure, frames in self.failures.items() if has_property(failure))


def count_errors(
    batches: Iterable[Batch],
    *,
    max_frame_errors: int | None = None,
    is_enough: Callable[[Tally], bool] = lambda tally: False,
    threads: int = 1,
    after_batch: Callable[[Frames, Tally], object] = lambda sent, tally: None,
) -> Tally:
    """The tally of these batches, in their order, on any number of `threads`.

    It ends with the very frame that makes `max_frame_errors`, or with the first whole batch after
    which the tally `is_enough`. `after_batch` is shown the frames just counted, and the tally.
    """
    tally = Tally()
    for sent in in_order(Simulator.send, batches, threads):
        if max_frame_errors is not None:
            errors_so_far = tally.frame_errors + np.cumsum(sent.wrong_bits > 0)
            sent = sent.first(int(np.searchsorted(errors_so_far, max_frame_errors)) + 1)
        tally.add(sent)
        after_batch(sent, tally)
        if tally.frame_errors == max_frame_errors or is_enough(tally):
            break
    return tally


def growing_batches(simulator: Simulator, channel: Channel, frames: range) -> Iterator[Batch]:
    """The batches that hold these `frames`, of the endless series that the seed fixes.

    Each is half as large as all before it, up to a limit, so an early stop wastes little. A frame
    is the same whichever range it is asked for in.
    """
    first, largest = 0, max(1, BITS_A_BATCH // simulator.code.graph.shape[1])
    while first < frames.stop:
        size = min(max(_FIRST_BATCH, first // 2), largest, frames.stop - first)
        if first + size > frames.start:
            task = (channel.name, float(channel.noise), first)
            yield Batch(simulator, channel, size, task, skip=max(frames.start - first, 0))
        first += size


def equal_batches(
    simulator: Simulator, channel: Channel, frames: int, size: int, task: Task
) -> Iterator[Batch]:
    """So many `frames` in batches of this `size`, each named by the `task` and its first frame."""
    for first in range(0, frames, size):
        yield Batch(simulator, channel, min(size, frames - first), (*task, first))
