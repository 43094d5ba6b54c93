"""The curve of all fixed points, stable or not, and Maxwell's construction on it.

Iteration cannot rest on an unstable solution. So the messages' mean doubt is held at a level, and
the noise is sought at which holding it takes no effort. Along the curve

    d(entropy) = uncertainty · d(channel entropy) / rate,

where the uncertainty is what the checks leave open about a sent bit, in the channel's own measure
(the GEXIT curve). So areas give the entropy without any free energy.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mncodes.channels import Channel, binary_entropy
from mncodes.ensemble import Ensemble
from mncodes.saddle.constrained import ConstrainedSolver
from mncodes.saddle.equations import Known
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.search import BLIND

_LEVELS = 1 / (1 + np.exp(-np.linspace(-11, 11, 34)))
"""Crowded towards the ferromagnet, at 0, and the paramagnet, at 1."""

_LONGEST_STEP, _HALVINGS, _JUMP = 0.02, 5, 0.15
"""In the plane of channel entropy and uncertainty."""

_ENDS = (1e-9, 1 - 1e-6)
"""Of a dial that turns the noise from none to all."""

_LEAST_SIGMA = 0.15


class FixedPoint(NamedTuple):
    dial: float
    p: float
    channel_entropy: float
    uncertainty: float
    entropy: float
    """From the free energy, in bits a message bit."""
    known: Known
    """A start that leads back to it, if it is stable."""


def curve_of(
    ensemble: Ensemble, channel: type[Channel], size: int, spinodal: float | None = None
) -> Iterator[dict[str, Any]]:
    """A row for each point, from the ferromagnet onwards. A `piece` is an unbroken stretch.

    Areas are counted from the noisy end. Any earlier piece starts from its free energy.
    Given the `spinodal`, the branch that ends there is not missed.
    """
    solver = ConstrainedSolver(ensemble, size)
    pieces = _pieces(solver, channel)
    for piece in pieces:
        piece += _onwards(solver, channel, piece[-1]) if piece[-1].p > piece[-2].p else []
    solver.solve(channel(_noise(channel, 0.5)), 0.0, max_iterations=2)
    has_paramagnet = solver.overlap() == 0
    # Where the curve runs into the paramagnet, it follows that. For K ≥ 3 it never does.
    if has_paramagnet and not (pieces and pieces[-1][-1].dial == _ENDS[1]):
        pieces.append([_settled(solver, channel, dial, 0.0) for dial in np.linspace(*_ENDS, 40)])
    if spinodal:
        first = _settled(solver, channel, min(1.002 * _dial(channel, spinodal), _ENDS[1]), BLIND)
        known = [point for piece in pieces for point in piece]
        if first.uncertainty > 1e-3 and all(_distance(first, point) > 0.05 for point in known):
            pieces.insert(-1, [first, *_onwards(solver, channel, first)])
    for number, piece in enumerate(pieces):
        p, h, g, entropy = np.transpose([point[1:5] for point in piece])
        area = np.append(0, np.cumsum(np.diff(h) * (g[1:] + g[:-1]) / 2))
        if piece is pieces[-1] and h[-1] > 0.99:
            # Where nothing gets through, the entropy is the message's own.
            area += ensemble.information_rate - (1 - h[-1]) * g[-1] - area[-1]
        else:
            area += ensemble.rate * entropy[0]
        rising = np.diff(h, prepend=2 * h[0] - h[min(1, h.size - 1)]) > 0
        for row in zip(p, h, g, rising, entropy, area / ensemble.rate, strict=True):
            names = ("p", "channel_entropy", "uncertainty", "stable", "entropy", "area_entropy")
            yield {"piece": number} | dict(zip(names, row, strict=True))


def _pieces(solver: ConstrainedSolver, channel: type[Channel]) -> list[list[FixedPoint]]:
    def at(level: float, near: FixedPoint | None) -> FixedPoint | None:
        return _fixed_point(solver, channel, level, near.dial if near else 0.5)

    def between(
        low: float, first: FixedPoint | None, high: float, last: FixedPoint | None, halvings: int
    ) -> list[FixedPoint | None]:
        """More points where two lie far apart, or where the curve breaks off."""
        is_near = first and last and _distance(first, last) < _LONGEST_STEP
        if is_near or not (halvings and (first or last)):
            return []
        level = (low + high) / 2
        middle = at(level, first or last)
        before = between(low, first, level, middle, halvings - 1)
        return [*before, middle, *between(level, middle, high, last, halvings - 1)]

    points = [at(_LEVELS[0], None)]
    for low, high in pairwise(_LEVELS):
        first, last = points[-1], at(high, points[-1])
        points += [*between(low, first, high, last, _HALVINGS), last]
    pieces: list[list[FixedPoint]] = [[]]
    for point in points:
        if not point or (pieces[-1] and _distance(point, pieces[-1][-1]) > _JUMP):
            pieces.append([])
        pieces[-1] += [point] if point else []
    return [piece for piece in pieces if len(piece) > 1]


def _fixed_point(
    solver: ConstrainedSolver, channel: type[Channel], level: float, guess: float
) -> FixedPoint | None:
    """None if no noise, from none to all, has one at this level."""
    known: dict[float, float] = {}

    def drift(dial: float) -> float:
        if dial not in known:
            known[dial] = solver.drift_at(channel(_noise(channel, dial)), level)
        return known[dial]

    # More noise drives the doubt up. Step towards the balance, ever further.
    near, step = guess, -math.copysign(0.004, drift(guess))
    while drift(far := float(np.clip(near + step, *_ENDS))) * drift(near) > 0:
        if far in _ENDS:
            return None
        near, step = far, 3 * step
    dial = brentq(drift, near, far, xtol=1e-7)
    # A drift that jumps across zero marks no fixed point.
    is_balanced = abs(solver.drift_at(channel(_noise(channel, dial)), level)) < 1e-4
    return _described(solver, channel, dial) if is_balanced else None


def _onwards(solver: GridSolver, channel: type[Channel], last: FixedPoint) -> list[FixedPoint]:
    """Plain iteration follows a stable branch to more noise, until that ends."""
    points, step = [], 1e-3 * last.dial
    while last.dial < _ENDS[1]:
        point = _settled(solver, channel, min(last.dial + step, _ENDS[1]), last.known)
        if _distance(last, point) < _LONGEST_STEP:
            points.append(point)
            last, step = point, 1.5 * step
        elif (step := step / 3) < 1e-6:
            break
    return points


def _distance(one: FixedPoint, other: FixedPoint) -> float:
    return math.hypot(
        one.channel_entropy - other.channel_entropy, one.uncertainty - other.uncertainty
    )


def _settled(solver: GridSolver, channel: type[Channel], dial: float, known: Known) -> FixedPoint:
    solver.solve(channel(_noise(channel, dial)), known, max_iterations=2000)
    return _described(solver, channel, dial)


def _described(solver: GridSolver, channel: type[Channel], dial: float) -> FixedPoint:
    step = 1e-3 * min(dial, 1 - dial)
    less, own, more = (
        _entropies(channel(_noise(channel, dial + shift)), solver.grid.magnitude)
        for shift in (-step, 0, step)
    )
    # The first magnitude is 0: the channel alone. At its very ends that no longer changes.
    slopes = more - less if more[0] - less[0] > 1e-13 else own
    uncertainty = solver.heard_by_sent_bits() @ slopes / max(slopes[0], 1e-300)
    return FixedPoint(
        dial,
        _noise(channel, dial),
        own[0],
        uncertainty,
        solver.entropy() / math.log(2),
        solver.known(),
    )


def _entropies(channel: Channel, magnitudes: NDArray) -> NDArray:
    """Of a bit that is seen through the channel, and known to each magnitude besides."""
    llr, weights = channel.llr_density()
    x, y = np.abs(np.tanh(llr / 2))[:, None], magnitudes
    # Two views' entropies add up to that of their parity, and that which is left.
    left = (
        binary_entropy((1 - x) / 2) + binary_entropy((1 - y) / 2) - binary_entropy((1 - x * y) / 2)
    )
    return weights @ left


def _noise(channel: type[Channel], dial: float) -> float:
    return (
        dial * channel.ceiling if channel.ceiling < math.inf else _LEAST_SIGMA + dial / (1 - dial)
    )


def _dial(channel: type[Channel], noise: float) -> float:
    beyond = max(noise - _LEAST_SIGMA, 0)
    return noise / channel.ceiling if channel.ceiling < math.inf else beyond / (1 + beyond)
