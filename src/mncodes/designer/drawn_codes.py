"""Counting the frames that an ensemble's drawn codes lose, within a budget of work.

The *waterfall* is the steep fall of the frame error rate as the noise drops. The best possible
code of a length loses about Q(margin) of its frames. A design's waterfall is taken to have the
same shape, but shifted and less steep, so that one count predicts the noise for any error rate.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import cycle
from typing import NamedTuple

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.basics.seeding import stream
from mncodes.channels import Channel
from mncodes.codes.drawing.construction import draw_code
from mncodes.designer.goals import LAYERED_ITERATIONS
from mncodes.designer.scatter import interval_over_codes
from mncodes.ensemble import Ensemble
from mncodes.finite_length import BestCode, margin_for
from mncodes.simulation.counting import Batch, Tally, count_errors
from mncodes.simulation.frames import Simulator
from mncodes.simulation.intervals import mean_interval

_OVERHEAD = 3
"""Encoding and sending a frame cost about as much as this many iterations."""

# The rest were found by trial.
_STEEPNESS = 0.7
"""The slope of a design's waterfall, over that of the best possible code."""
_BITS_A_BATCH = 500_000
"""The most bits, over all its frames, that a batch holds."""
_MOST_COUNTS = 12
"""The noise levels that one search of the waterfall may try."""
_FEWEST_ERRORS = 5
"""Fewer failed frames than this are no ground for an extrapolation."""
_SMALL_STEP = 0.2
"""A change of the margin that is too small to be worth another count."""
_FAR_FACTOR = 30
"""An error rate of more than so many times the wanted one is far from it."""
_TOP_OF_WATERFALL = 0.9
"""Above this error rate, a count hardly tells where the waterfall is."""


def margin_step(error_rate: float, wanted: float) -> float:
    """The margin to add, so that a design's frame `error_rate` becomes the `wanted` one."""
    return (margin_for(wanted) - margin_for(error_rate)) / _STEEPNESS


class ErrorCount(NamedTuple):
    """Of so many `frames` at one `noise`, `errors` had a wrong message. They took this `work`."""

    noise: float
    frames: int
    errors: int
    work: float
    errors_by_code: tuple[int, ...] = ()
    """Each code's errors, if all sent equally many frames."""

    @property
    def error_rate(self) -> float:
        """Errors per frame, with half an error added: a rate of 0 or 1 has no finite margin."""
        return (self.errors + 0.5) / (self.frames + 1)

    @property
    def interval(self) -> tuple[float, float]:
        """The 95% confidence interval of the frame error rate.

        With `errors_by_code` it is for the ensemble's mean, and otherwise for the drawn codes only.
        """
        if len(self.errors_by_code) > 1:
            return interval_over_codes(self.errors_by_code, self.frames)
        # A frame counts 0 or 1, so the sum of the squares is the sum.
        return mean_interval(self.frames, total=self.errors, squares=self.errors)

    def is_clearly_below(self, other: "ErrorCount") -> bool:
        """Whether this count's 95% interval lies wholly below the other's."""
        return self.interval[1] < other.interval[0]


class DrawnCodes:
    """So many `codes` of one ensemble, with N message bits, which take turns to send frames.

    Each `purpose` gets codes and frames of its own from the `seed`. An ensemble that cannot be
    drawn at this length raises InputError.
    """

    def __init__(
        self,
        ensemble: Ensemble,
        channel: type[Channel],
        N: int,
        seed: int,
        purpose: str,
        codes: int = 1,
    ) -> None:
        rng = stream(seed, "design", purpose, N)
        # A `Simulator` is one code with its encoder, and a decoder capped at so many iterations.
        self._draw = lambda: Simulator(draw_code(ensemble, N, rng), seed, LAYERED_ITERATIONS)
        self._simulators = [self._draw() for _ in range(codes)]
        self._channel, self._purpose = channel, purpose
        code = self._simulators[0].code
        self._bits = code.graph.shape[1]
        self.edges = code.graph.nnz
        """The edge updates of one iteration on one frame."""
        self.best_code = BestCode(channel, code.codeword_bits, code.message_bits)
        """The best possible code of this size. It turns a noise into a margin, and back."""

    def draw_up_to(self, codes: int) -> None:
        """Add codes until there are so many, less any draws that are refused."""
        for _ in range(codes - len(self._simulators)):
            with suppress(InputError):  # no user gets such a code either
                self._simulators.append(self._draw())

    def count(self, noise: float, errors: int, work: float, threads: int = 1) -> ErrorCount:
        """The count after sending frames until `errors` have failed, or the `work` is spent."""

        def is_enough(tally: Tally) -> bool:
            return tally.message_frame_errors >= errors or self._work_of(tally) >= work

        tally = count_errors(self._batches(noise), is_enough=is_enough, threads=threads)
        return ErrorCount(noise, tally.frames, tally.message_frame_errors, self._work_of(tally))

    def count_evenly(self, noise: float, errors: int, work: float, threads: int = 1) -> ErrorCount:
        """Like `count`, but all codes send equally many frames, and each one's errors are kept."""
        codes = len(self._simulators)
        errors_after_batch: list[int] = []

        def is_enough(tally: Tally) -> bool:
            if len(errors_after_batch) % codes:
                return False  # some codes have not had their turn
            return tally.message_frame_errors >= errors or self._work_of(tally) >= work

        tally = count_errors(
            self._batches(noise, of_one_size=codes),
            is_enough=is_enough,
            threads=threads,
            after_batch=lambda _, tally: errors_after_batch.append(tally.message_frame_errors),
        )
        by_code = np.diff(errors_after_batch, prepend=0).reshape(-1, codes).sum(axis=0).tolist()
        return ErrorCount(noise, tally.frames, sum(by_code), self._work_of(tally), tuple(by_code))

    def noise_for(
        self, wanted: float, errors: int, work: float, start: float | None = None, threads: int = 1
    ) -> float:
        """About the noise at which the frame error rate is the `wanted` one.

        It counts up to `errors` failed frames at one noise, moves to the noise that this count
        predicts, and repeats. The first noise is `start`, or else that of the best possible code.
        Each count may spend half of the `work` that is left. Where that does not reach the wanted
        error rate, the result is an extrapolation.
        """
        noise = estimate = start or self.best_code.noise_at(margin_for(wanted))
        # An error floor can mislead the steps, so they stay between margins known to be wrong.
        too_small, too_large = -np.inf, np.inf
        for _ in range(_MOST_COUNTS):
            count = self.count(noise, errors, work / 2, threads)
            work -= count.work
            margin = self.best_code.margin(noise)
            step = margin_step(count.error_rate, wanted)
            if step > 0:  # frames fail too often
                if count.errors < _FEWEST_ERRORS:
                    break  # too few frames to tell, so the last estimate stands
                too_small = margin
            else:
                too_large = margin
            if not too_small < margin + step < too_large:
                step = (too_small + too_large) / 2 - margin
            estimate = self.best_code.noise_at(margin + step)

            if abs(step) < _SMALL_STEP:
                break
            if _FAR_FACTOR * wanted < count.error_rate < _TOP_OF_WATERFALL:
                # A whole step might land where no frame fails, and so tell nothing.
                noise = self.best_code.noise_at(margin + step / 2)
            elif step > 0 and count.errors < errors:
                break  # the work fell short here, and at less noise errors are rarer still
            else:
                noise = estimate
        return estimate

    def _work_of(self, tally: Tally) -> int:
        """The edge updates spent on the frames so far, whose iterations the `tally` sums."""
        return self.edges * (tally.iterations + _OVERHEAD * tally.frames)

    def _batches(self, noise: float, of_one_size: int = 1) -> Iterator[Batch]:
        """Batches of frames without end, each on the next code in turn.

        After every `of_one_size` batches they grow by 16 frames, so that a count which ends early
        wastes little. Even the longest code gets 4 frames a batch. Both sizes were found by trial.
        """
        most_frames = max(_BITS_A_BATCH // self._bits, 4)
        for number, simulator in enumerate(cycle(self._simulators)):
            frames = min(16 * (number // of_one_size + 1), most_frames)
            name_of_random_stream = (self._purpose, noise, number)
            yield Batch(simulator, self._channel(noise), frames, name_of_random_stream)
