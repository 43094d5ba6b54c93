"""Raising the noise that a mixture decodes within a fixed number of iterations.

The solver's trajectory is cut into stretches. The decoder's speed over each is nearly linear in
the shares, so a linear program finds the step that buys the most noise at the same total time.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from mncodes.channels import Channel, shannon_limit
from mncodes.designer.mixture import Kinds, Mixture
from mncodes.ensemble.partly_sent import SURE_EDGE_TYPES
from mncodes.saddle.grid import GridSolver

ITERATIONS = 400
"""Of flooding, in which a design for long codes decodes at the noise that it was made for."""

_STRETCHES = 40
_DECODED = 1e-3
"""The message bits' doubt, from which the rest follows within a few iterations."""
_NEWCOMERS = 10
"""Unused kinds that each step tries."""
_TANGENTS = np.array([0.4, 0.55, 0.7, 0.85, 1, 1.2, 1.5, 2, 3, 6])
"""Relative speeds at which the program knows the time, 1/speed, exactly."""


class Climb:
    def __init__(
        self,
        kinds: Kinds,
        channel: type[Channel],
        size: int,
        mixture: Mixture,
        guess: float = 0,
        iterations: int = ITERATIONS,
    ) -> None:
        self.kinds, self.channel, self.size, self.iterations = kinds, channel, size, iterations
        self.shannon = shannon_limit(channel, kinds.rate)
        self.mixture, self.noise = mixture, self._bearable(mixture, guess or self.shannon / 2)
        self.reach = 0.3
        """How far a step may go, relative to each share."""
        self._failures = 0
        # Several times what a lower rate would gain in noise, so that the rate comes first.
        self._rate_penalty = 3 / (1 - kinds.rate)

    @property
    def rate(self) -> float:
        """The search may start below the rate that it is asked for."""
        return float(1 / (self.kinds.row_count @ self.mixture))

    @property
    def is_stuck(self) -> bool:
        return not self.noise or self._failures >= 3

    @property
    def has_arrived(self) -> bool:
        """Whether it decodes at all, at the rate that was asked for."""
        return self.noise > 0 and math.isclose(self.rate, self.kinds.rate, rel_tol=1e-4)

    def step(self, rng: np.random.Generator, map_over: Callable[..., Any] = map) -> None:
        scale, unused = self.kinds.scale, np.flatnonzero(self.mixture == 0)
        free = np.union1d(np.flatnonzero(self.mixture), rng.permutation(unused)[:_NEWCOMERS])
        progress = self._progress(self.mixture, self.noise)
        stretches = min(_STRETCHES, self.iterations // 2)
        marks = np.unique(np.linspace(0, progress.size - 2, stretches + 1).round().astype(int))
        levels = (progress[marks] + progress[marks + 1]) / 2

        def times(mixture: Mixture, noise: float) -> NDArray:
            own = self._progress(mixture, noise, beyond=10)
            return np.diff(np.interp(levels, own, np.arange(own.size)))

        tiny, now = 1e-6, np.diff(marks)
        nudged = [self.mixture + tiny * scale * (np.arange(scale.size) == kind) for kind in free]
        later = [*map_over(lambda mixture: times(mixture, self.noise), nudged)]
        later.append(times(self.mixture, self.noise + tiny * self.shannon))
        slopes = (now / np.maximum(later, tiny) - 1).T / tiny
        for _ in range(4):
            mixture, noise = self._planned(free, slopes, now, progress.size)
            noise = self._bearable(mixture, noise)
            if self._merit(mixture, noise) > self._merit(self.mixture, self.noise):
                self.mixture, self.noise, self.reach = mixture, noise, min(1.4 * self.reach, 0.6)
                self._failures = 0
                return
            self.reach /= 2
        # Other newcomers may help, given room.
        self.reach, self._failures = 0.2, self._failures + 1

    def _planned(
        self, free: NDArray, slopes: NDArray, times: NDArray, total: int
    ) -> tuple[Mixture, float]:
        """The unknowns: the scaled changes of each free share and of the noise, then the times."""
        kinds, scale, stretches = self.kinds, self.kinds.scale[free], times.size

        def row(of_shares: NDArray) -> NDArray:
            return np.concatenate([of_shares[free] * scale, np.zeros(1 + stretches)])

        # Time lies above each tangent of 1/speed, where speed = 1 + slopes·changes.
        limits = [np.hstack([-slopes / s**2, -np.eye(stretches)]) for s in _TANGENTS]
        bounds: list[Any] = [np.full(stretches, (1 - 2 * s) / s**2) for s in _TANGENTS]
        limits += [np.concatenate([np.zeros(free.size + 1), times])[None]]
        bounds += [[times.sum() + self.iterations - total]]
        for counted, least in kinds.minima:
            limits += [-row(counted)[None]]
            bounds += [[counted @ self.mixture - least]]
        cost = self._rate_penalty * kinds.rate * row(kinds.row_count)
        cost[free.size] = -1
        shares = self.mixture[free] / scale
        reach = self.reach * (shares + 0.1)
        found = linprog(
            cost,
            np.vstack(limits),
            np.concatenate(bounds),
            np.array([row(balance) for balance in kinds.balances]),
            kinds.totals - kinds.balances @ self.mixture,
            [
                *zip(-np.minimum(reach, shares), reach, strict=True),
                (-0.3 * self.noise / self.shannon, 0.2),
            ]
            + [(0, 2.5)] * stretches,
        )
        if not found.success:
            return self.mixture, self.noise
        mixture = self.mixture.copy()
        mixture[free] += found.x[: free.size] * scale
        return np.where(mixture > 1e-9, mixture, 0), self.noise + found.x[free.size] * self.shannon

    def _merit(self, mixture: Mixture, noise: float) -> float:
        surplus = self.kinds.rate * float(self.kinds.row_count @ mixture) - 1
        return noise / self.shannon - self._rate_penalty * surplus if noise else -math.inf

    def _bearable(self, mixture: Mixture, guess: float) -> float:
        """A noise at which it decodes in just under its `iterations`; 0 if there is none."""
        low, high, step = 0.0, min(self.channel.ceiling, 10 * self.shannon), 0.001 * self.shannon
        noise = min(guess, high)
        while high - low > 0.008 * self.shannon / self.iterations:
            needed = self._progress(mixture, noise).size
            is_in_time = needed <= self.iterations
            # A hundredth of a few dozen iterations cannot be told; those are bisected to the end.
            if is_in_time and needed > max(0.99 * self.iterations, 100):
                return float(noise)
            low, high, noise = (
                (noise, high, noise + step) if is_in_time else (low, noise, noise - step)
            )
            # Steps grow until they overshoot the bracket; from then on it is halved.
            noise, step = noise if low < noise < high else (low + high) / 2, 3 * step
        return float(low)

    def _progress(self, mixture: Mixture, noise: float, beyond: int = 0) -> NDArray:
        """After each iteration until it has decoded, or for one too many."""
        solver = GridSolver(self.kinds.ensemble_of(mixture), self.size)
        history = np.ones(self.iterations + 1 + beyond)
        sure = [
            density
            for edge_type, density in solver.equations.from_bit.items()
            if edge_type in SURE_EDGE_TYPES
        ]
        solver.start(self.channel(noise), known=0)
        solver.advance(history.size, history=history, watched=sure)
        knowledge = np.clip(history, 1e-12, 1 - 1e-12)
        undecoded = np.count_nonzero(knowledge < 1 - _DECODED)
        # Both ends are exponential, so they are stretched.
        progress = knowledge + 0.02 * np.log(knowledge / (1 - knowledge))
        return progress[: undecoded + 1 + beyond]
