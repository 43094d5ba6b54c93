"""Raising the noise that a mixture decodes within a fixed number of iterations.

The grid solver iterates the saddle-point equations from no knowledge, and its *progress* is a
number that grows as the message bits become known. One step of a climb does this:

1. Cut the solver's path into stretches, between fixed levels of progress.
2. Nudge each share, and the noise, and see how the speed over each stretch changes.
3. Those speeds are nearly linear in the shares, so let a linear program plan the change that buys
   the most noise at the same total time. linear_program.py states it.
4. Ask the solver what noise the new mixture really bears. If it is no better, plan a shorter step.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel, shannon_limit
from mncodes.designer.linear_program import Timing, planned_step, rate_penalty
from mncodes.designer.mixture import Kinds, Mixture
from mncodes.ensemble.partly_sent import SURE_EDGE_TYPES
from mncodes.saddle.grid import GridSolver

ITERATIONS = 400
"""The flooding iterations in which a design for long codes decodes, at the noise it is made for."""

_DECODED = 1e-3
"""The message bits' Bhattacharyya parameter from which the rest follows within a few iterations."""

# The rest were found by trial.
_STRETCHES = 40
"""The most that the solver's path is cut into."""
_NEWCOMERS = 10
"""The unused kinds that each step tries."""
_NUDGE = 1e-6
"""The step of a finite difference, over the kind's typical share or over Shannon's limit."""
_OVERRUN = 10
"""The further iterations that a nudged mixture gets, so that a slower one passes every level."""
_END_WEIGHT = 0.02
"""The weight of the logarithm in the progress."""
_TRIES = 4
"""The plans of one step, each with half the reach of the last."""
_MOST_FAILURES = 3
"""The steps in a row that may gain nothing, before a climb is stuck."""
_FIRST_REACH, _RESTART_REACH, _LONGEST_REACH = 0.3, 0.2, 0.6
"""How much of itself a share may change by: at first, after a failed step, and at most."""
_REACH_GROWTH = 1.4
"""The factor on the reach after a step that gained."""


class Climb:
    """A `mixture` of these `kinds`, and the `noise` at which it decodes in so many `iterations`.

    `step` improves both. The noise is 0 if the mixture never decodes. `grid_size` sets how finely
    the solver resolves a density, and `noise_guess` is where the search for the first noise begins.
    """

    def __init__(
        self,
        kinds: Kinds,
        channel: type[Channel],
        grid_size: int,
        mixture: Mixture,
        noise_guess: float = 0,
        iterations: int = ITERATIONS,
    ) -> None:
        self.kinds, self.channel = kinds, channel
        self.grid_size, self.iterations = grid_size, iterations
        self.shannon = shannon_limit(channel, kinds.rate)
        """The noise at which the capacity is the rate that was asked for."""
        self.mixture = mixture
        self.noise = self._bearable_noise(mixture, noise_guess or self.shannon / 2)
        self._reach = _FIRST_REACH
        self._failures = 0

    @property
    def rate(self) -> float:
        """The mixture's present rate, which may start below `kinds.rate`, the one asked for."""
        rows_per_message_bit = self.kinds.row_count @ self.mixture
        return float(1 / rows_per_message_bit)

    @property
    def is_stuck(self) -> bool:
        return not self.noise or self._failures >= _MOST_FAILURES

    @property
    def has_arrived(self) -> bool:
        """Whether it decodes at all, at the rate that was asked for."""
        return self.noise > 0 and math.isclose(self.rate, self.kinds.rate, rel_tol=1e-4)

    def step(self, rng: np.random.Generator, map_over: Callable[..., Any] = map) -> None:
        """Replace `mixture` and `noise` by better ones, or else count a failure.

        `rng` picks the unused kinds to try. `map_over` is `map`, or its like on several threads.
        """
        used, unused = np.flatnonzero(self.mixture), np.flatnonzero(self.mixture == 0)
        newcomers = rng.permutation(unused)[:_NEWCOMERS]
        timing = self._timing(np.union1d(used, newcomers), map_over)
        for _ in range(_TRIES):
            mixture, planned_noise = planned_step(
                self.kinds, self.mixture, self.noise, self.shannon, timing, self._reach
            )
            noise = self._bearable_noise(mixture, planned_noise)
            if self._merit(mixture, noise) > self._merit(self.mixture, self.noise):
                self.mixture, self.noise = mixture, noise
                self._reach = min(_REACH_GROWTH * self._reach, _LONGEST_REACH)
                self._failures = 0
                return
            self._reach /= 2
        # Other newcomers may help, given room.
        self._reach = _RESTART_REACH
        self._failures += 1

    def _timing(self, free: NDArray, map_over: Callable[..., Any]) -> Timing:
        """The iterations that each stretch takes, and the slopes of its speed.

        The speed over a stretch is the present time over the new one. Its slopes are finite
        differences, in each entry of the mixture that `free` lists, and last in the noise. Their
        units are the entry's typical size, `kinds.scale`, and Shannon's limit.
        """
        progress = self._progress(self.mixture, self.noise)
        stretches = min(_STRETCHES, self.iterations // 2)
        # The stretches are about equally long, and end halfway between two iterations.
        ends = np.unique(np.linspace(0, progress.size - 2, stretches + 1).round().astype(int))
        levels = (progress[ends] + progress[ends + 1]) / 2
        times = np.diff(ends)

        def times_of(mixture: Mixture, noise: float) -> NDArray:
            """The iterations, with fractions, from each of those levels to the next."""
            path = self._progress(mixture, noise, overrun=_OVERRUN)
            return np.diff(np.interp(levels, path, np.arange(path.size)))

        def times_with_more_of(kind: int) -> NDArray:
            nudged = self.mixture.copy()
            nudged[kind] += _NUDGE * self.kinds.scale[kind]
            return times_of(nudged, self.noise)

        nudged_times = list(map_over(times_with_more_of, free))
        nudged_times.append(times_of(self.mixture, self.noise + _NUDGE * self.shannon))
        speeds = times / np.maximum(nudged_times, _NUDGE)  # never a division by zero
        slopes = (speeds - 1).T / _NUDGE
        return Timing(free, times, slopes, spare=self.iterations - progress.size)

    def _merit(self, mixture: Mixture, noise: float) -> float:
        """What a step must raise: the noise over Shannon's, less a penalty for too low a rate."""
        if not noise:
            return -math.inf
        surplus_of_rows = self.kinds.rate * float(self.kinds.row_count @ mixture) - 1
        return noise / self.shannon - rate_penalty(self.kinds.rate) * surplus_of_rows

    def _bearable_noise(self, mixture: Mixture, guess: float) -> float:
        """A noise at which the mixture decodes in just under `iterations`; 0 if there is none.

        From the `guess`, steps triple until they overshoot the bracket; from then on it is halved.
        The bracket, the first step and the resolution were found by trial.
        """
        # The channel's ceiling is the noise at which nothing gets through.
        low, high = 0.0, min(self.channel.ceiling, 10 * self.shannon)
        step = 0.001 * self.shannon
        resolution = 0.008 * self.shannon / self.iterations
        # Within 1% of the iterations will do. Of a few dozen, 1% cannot be told: those go on.
        nearly_all = max(0.99 * self.iterations, 100)
        noise = min(guess, high)
        while high - low > resolution:
            needed = self._progress(mixture, noise).size
            if needed > self.iterations:
                high, noise = noise, noise - step
            elif needed > nearly_all:
                return float(noise)
            else:
                low, noise = noise, noise + step
            if not low < noise < high:
                noise = (low + high) / 2
            step *= 3
        return float(low)

    def _progress(self, mixture: Mixture, noise: float, overrun: int = 0) -> NDArray:
        """The progress after each iteration, up to the one that decodes and `overrun` more.

        If the mixture does not decode in time, there are more entries than `iterations`. The
        progress is q + _END_WEIGHT · ln(q / (1 − q)). The knowledge q is 1 less the Bhattacharyya
        parameter of what message bits tell sure rows. It leaves 0 and nears 1 exponentially, and
        the logarithm keeps those ends in view.
        """
        solver = GridSolver(self.kinds.ensemble_of(mixture), self.grid_size)
        # The solver numbers its densities. `from_bit` has those that bits send, by edge type.
        to_sure_rows = [
            density
            for edge_type, density in solver.equations.from_bit.items()
            if edge_type in SURE_EDGE_TYPES
        ]
        # The solver writes q after each iteration. If it is done early, the ones remain.
        history = np.ones(self.iterations + 1 + overrun)
        solver.start(self.channel(noise), known=0)  # no bit is revealed at the start
        solver.advance(history.size, history=history, watched=to_sure_rows)
        knowledge = np.clip(history, 1e-12, 1 - 1e-12)  # keeps the logarithm finite
        undecoded = np.count_nonzero(knowledge < 1 - _DECODED)
        progress = knowledge + _END_WEIGHT * np.log(knowledge / (1 - knowledge))
        return progress[: undecoded + 1 + overrun]
