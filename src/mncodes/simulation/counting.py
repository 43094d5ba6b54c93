"""The one loop that sends frames, and the tally that it keeps."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from mncodes.basics.threads import in_order
from mncodes.channels import Channel
from mncodes.simulation.frames import Frames, Simulator, Task


class Batch(NamedTuple):
    """Frames that are sent together."""

    simulator: Simulator
    channel: Channel
    frames: int
    task: Task


class Failure(NamedTuple):
    """How one frame failed. An undecided bit is a wrong one too."""

    wrong_bits: int
    wrong_message_bits: int
    undecided_bits: int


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
    after_batch: Callable[[Tally], object] = lambda tally: None,
) -> Tally:
    """The tally of these batches, in their order, on any number of `threads`.

    It ends with the very frame that makes `max_frame_errors`, or with the first whole batch after
    which the tally `is_enough`.
    """
    tally = Tally()
    for sent in in_order(Simulator.send, batches, threads):
        if max_frame_errors is not None:
            errors_so_far = tally.frame_errors + np.cumsum(sent.wrong_bits > 0)
            sent = sent.first(int(np.searchsorted(errors_so_far, max_frame_errors)) + 1)
        tally.add(sent)
        after_batch(tally)
        if tally.frame_errors == max_frame_errors or is_enough(tally):
            break
    return tally


def equal_batches(
    simulator: Simulator, channel: Channel, frames: int, size: int, task: Task
) -> Iterator[Batch]:
    """So many `frames` in batches of this `size`, each named by the `task` and its first frame."""
    for first in range(0, frames, size):
        yield Batch(simulator, channel, min(size, frames - first), (*task, first))
