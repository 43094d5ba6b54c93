"""Trying an ensemble on drawn codes, within a budget of work.

Work is counted in edge updates and not in seconds, so that a seed gives one result.
"""

from collections.abc import Iterator
from itertools import cycle
from typing import NamedTuple

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import Channel
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.finite_length import BestCode, margin_for
from mncodes.simulation.counting import Batch, Tally, count_errors
from mncodes.simulation.frames import Simulator
from mncodes.simulation.intervals import mean_interval

MAX_ITERATIONS = 200
"""Of the layered schedule."""

_OVERHEAD = 3
"""Encoding and sending a frame cost about as much as this many iterations."""
_BITS_A_BATCH = 500_000
_MOST_STEPS = 12
_FEWEST_ERRORS = 5
_STEEPNESS = 0.7
"""Of a design's waterfall, beside that of the best possible code."""


def margin_step(rate: float, wanted: float) -> float:
    """How much more margin takes the frame error rate from one value to the other."""
    return (margin_for(wanted) - margin_for(rate)) / _STEEPNESS


class Count(NamedTuple):
    """Frames whose message came back wrong, at one noise level."""

    noise: float
    frames: int
    errors: int
    work: float

    @property
    def rate(self) -> float:
        """Never 0 or 1, so that it can steer a search."""
        return (self.errors + 0.5) / (self.frames + 1)

    @property
    def interval(self) -> tuple[float, float]:
        return mean_interval(self.frames, self.errors, self.errors)

    def is_clearly_below(self, other: "Count") -> bool:
        return self.interval[1] < other.interval[0]


class Bench:
    """Some codes of one ensemble, which take turns."""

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
        self._simulators = [
            Simulator(draw_code(ensemble, N, rng), seed, MAX_ITERATIONS) for _ in range(codes)
        ]
        self._channel, self._purpose = channel, purpose
        self._code = self._simulators[0].code
        self.best = BestCode(channel, self._code.codeword_bits, self._code.message_bits)

    def count(self, noise: float, errors: int, work: float, threads: int = 1) -> Count:
        """Send frames until so many have failed, or the work is done."""

        def is_enough(tally: Tally) -> bool:
            return tally.message_frame_errors >= errors or self._work_of(tally) >= work

        tally = count_errors(self._batches(noise), is_enough=is_enough, threads=threads)
        return Count(noise, tally.frames, tally.message_frame_errors, self._work_of(tally))

    def _work_of(self, tally: Tally) -> int:
        return self._code.graph.nnz * (tally.iterations + _OVERHEAD * tally.frames)

    def noise_for(
        self, rate: float, errors: int, work: float, start: float | None = None, threads: int = 1
    ) -> float:
        """About where frames fail at this `rate`, by steps down the waterfall.

        Where the work does not reach that far, the last step is an extrapolation.
        """
        noise = estimate = start or self.best.noise_at(margin_for(rate))
        # Margins known to be too small and too large; a floor can mislead the steps.
        low, high = -np.inf, np.inf
        for _ in range(_MOST_STEPS):
            found = self.count(noise, errors, work / 2, threads)
            work -= found.work
            margin, step = self.best.margin(noise), margin_step(found.rate, rate)
            if found.errors < _FEWEST_ERRORS and step > 0:
                break  # too few frames to tell
            low, high = (margin, high) if step > 0 else (low, margin)
            step = step if low < margin + step < high else (low + high) / 2 - margin
            estimate, is_far = self.best.noise_at(margin + step), 30 * rate < found.rate < 0.9
            if abs(step) < 0.2 or (found.errors < errors and step > 0 and not is_far):
                break
            # Half a step keeps the waterfall in view.
            noise = self.best.noise_at(margin + step / 2) if is_far else estimate
        return estimate

    def _batches(self, noise: float) -> Iterator[Batch]:
        largest = max(_BITS_A_BATCH // self._code.graph.shape[1], 4)
        for number, simulator in enumerate(cycle(self._simulators)):
            frames = min(16 + 16 * number, largest)
            yield Batch(simulator, self._channel(noise), frames, (self._purpose, noise, number))
