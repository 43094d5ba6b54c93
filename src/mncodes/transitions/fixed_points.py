"""The curve of all fixed points, stable or not, and Maxwell's construction on it.

Iteration cannot rest on an unstable solution. So a `ConstrainedSolver` keeps the messages at a
*level*: their mean Bhattacharyya parameter as a share of their prior's, 0 at the ferromagnet and 1
at the paramagnet. The *drift* is how far a free iteration would move that level. The noise at which
the drift vanishes has a true fixed point, and going through the levels traces the curve. Along it

    d(entropy) = uncertainty · d(channel entropy) / rate,

where the channel entropy is what the channel leaves open about a sent bit, and the uncertainty is
what the checks leave open about it, in the channel's own measure (the GEXIT curve). So areas give
the entropy without any free energy.

To treat all channels alike, the noise is *scaled* to run from 0, for none, to 1, where nothing gets
through. Distances along the curve are in the plane of channel entropy and uncertainty.
"""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import brentq

from mncodes.basics.scoring import BLIND
from mncodes.channels import Channel, binary_entropy
from mncodes.ensemble import Ensemble
from mncodes.saddle.constrained import ConstrainedSolver
from mncodes.saddle.equations import Known
from mncodes.saddle.grid import GridSolver

_LEVELS = 1 / (1 + np.exp(-np.linspace(-11, 11, 34)))
"""Crowded towards the ferromagnet, at 0, and the paramagnet, at 1."""

_LONGEST_STEP = 0.02
"""The distance between neighbouring points up to which the curve looks smooth."""

_HALVINGS = 5
"""How often the gap between two of the `_LEVELS` may be halved to get there."""

_JUMP = 0.15
"""Neighbours that are still this far apart lie on different pieces of the curve."""

_LEAST_NOISE, _MOST_NOISE = 1e-9, 1 - 1e-6
"""Scaled, and just inside 0 and 1, where a channel's LLR or sigma is infinite."""

_LEAST_SIGMA = 0.15
"""The sigma at a scaled noise of 0. The channel's entropy is below 1e-9 there."""

_TINY = 1e-300
"""Keeps a divisor from 0."""


class CurvePoint(NamedTuple):
    """One fixed point of the saddle-point equations."""

    scaled_noise: float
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
    """A row for each point of the curve, from the ferromagnet onwards, on a grid of this `size`.

    Its columns are `piece`, which numbers the unbroken parts, and those of `_rows`. Given the
    `spinodal`, the branch that ends there is not missed.
    """
    solver = ConstrainedSolver(ensemble, size)
    pieces = _pieces(solver, channel)
    for piece in pieces:
        ends_stable = piece[-1].p > piece[-2].p
        if ends_stable:
            piece.extend(_onwards(solver, channel, piece[-1]))

    # The paramagnet exists if nothing comes of knowing nothing. Any noise shows that.
    solver.solve(channel(_noise(channel, 0.5)), 0.0, max_iterations=2)
    has_paramagnet = solver.overlap() == 0
    # Where the curve runs into the paramagnet, it follows that. For K ≥ 3 it never does.
    reaches_most_noise = bool(pieces) and pieces[-1][-1].scaled_noise == _MOST_NOISE
    if has_paramagnet and not reaches_most_noise:
        everywhere = np.linspace(_LEAST_NOISE, _MOST_NOISE, 40)
        pieces.append([_settled(solver, channel, scaled, known=0.0) for scaled in everywhere])

    if spinodal:
        just_above = min(1.002 * _scaled(channel, spinodal), _MOST_NOISE)
        stuck = _settled(solver, channel, just_above, BLIND)
        is_ferromagnet = stuck.uncertainty <= 1e-3
        # On a piece that is already there, it would be within a step or two of some point.
        is_new = all(_distance(stuck, point) > 0.05 for piece in pieces for point in piece)
        if is_new and not is_ferromagnet:
            # The last piece keeps its place, since `_rows` fixes its entropy at the noisy end.
            pieces.insert(-1, [stuck, *_onwards(solver, channel, stuck)])

    for number, piece in enumerate(pieces):
        for row in _rows(ensemble, piece, is_last=piece is pieces[-1]):
            yield {"piece": number} | row


def _rows(ensemble: Ensemble, piece: list[CurvePoint], is_last: bool) -> Iterator[dict[str, Any]]:
    """A row for each point of a piece, with its stability and the entropy that areas give it.

    Areas fix the entropy only up to a constant. The last piece takes that from the noisy end, if it
    gets there. Any other takes it from the free energy of its first point.
    """
    p, h, g, entropy = np.transpose(
        [(point.p, point.channel_entropy, point.uncertainty, point.entropy) for point in piece]
    )
    area = np.append(0, np.cumsum(np.diff(h) * (g[1:] + g[:-1]) / 2))  # ∫ g dh, by trapezia
    if is_last and h[-1] > 0.99:
        # At h = 1 nothing gets through, and the entropy is the message's own.
        area += ensemble.information_rate - (1 - h[-1]) * g[-1] - area[-1]
    else:
        area += entropy[0] / ensemble.share_of("noise")
    # A point is stable if the curve comes to it from less noise. The first goes with the second.
    before_first = 2 * h[0] - h[min(1, h.size - 1)]
    columns = {
        "p": p,
        "channel_entropy": h,
        "uncertainty": g,
        "stable": np.diff(h, prepend=before_first) > 0,
        "entropy": entropy,
        "area_entropy": area * ensemble.share_of("noise"),
    }
    for index in range(len(piece)):
        yield {name: column[index] for name, column in columns.items()}


def _pieces(solver: ConstrainedSolver, channel: type[Channel]) -> list[list[CurvePoint]]:
    """The fixed points by rising level, cut into unbroken pieces of two points or more."""

    def at(level: float, near: CurvePoint | None) -> CurvePoint | None:
        """The fixed point at this level, if any, sought from the noise of a point `near` it."""
        return _fixed_point(solver, channel, level, near.scaled_noise if near else 0.5)

    def between(
        low: float, first: CurvePoint | None, high: float, last: CurvePoint | None, halvings: int
    ) -> list[CurvePoint | None]:
        """More points between `first`, at the level `low`, and `last`, at the level `high`.

        They are added where the two lie far apart, or where the curve breaks off. None stands for
        a level without a fixed point.
        """
        is_near = first and last and _distance(first, last) < _LONGEST_STEP
        is_off_curve = first is None and last is None
        if is_near or is_off_curve or halvings == 0:
            return []
        level = (low + high) / 2
        middle = at(level, first or last)
        before = between(low, first, level, middle, halvings - 1)
        return [*before, middle, *between(level, middle, high, last, halvings - 1)]

    points = [at(_LEVELS[0], None)]
    for low, high in pairwise(_LEVELS):
        first, last = points[-1], at(high, points[-1])
        points += [*between(low, first, high, last, _HALVINGS), last]
    pieces: list[list[CurvePoint]] = [[]]
    for point in points:
        if point is None:
            pieces.append([])
        elif pieces[-1] and _distance(point, pieces[-1][-1]) > _JUMP:
            pieces.append([point])
        else:
            pieces[-1].append(point)
    return [piece for piece in pieces if len(piece) > 1]


def _fixed_point(
    solver: ConstrainedSolver, channel: type[Channel], level: float, guess: float
) -> CurvePoint | None:
    """The fixed point at this level, sought from the scaled noise `guess`. None if none exists."""
    # The solver goes on from its last state, so a second look might give another sign.
    drifts: dict[float, float] = {}

    def drift(scaled: float) -> float:
        if scaled not in drifts:
            drifts[scaled] = solver.drift_at(channel(_noise(channel, scaled)), level)
        return drifts[scaled]

    # More noise drives the level up. Step against the drift, ever further, until its sign changes.
    near, step = guess, -math.copysign(0.004, drift(guess))
    while True:
        far = float(np.clip(near + step, _LEAST_NOISE, _MOST_NOISE))
        has_same_sign = drift(far) * drift(near) > 0
        if not has_same_sign:
            break
        if far in (_LEAST_NOISE, _MOST_NOISE):
            return None
        near, step = far, 3 * step
    scaled = brentq(drift, near, far, xtol=1e-7)
    # A drift that jumps across zero marks no fixed point.
    is_balanced = abs(solver.drift_at(channel(_noise(channel, scaled)), level)) < 1e-4
    return _present_point(solver, channel, scaled) if is_balanced else None


def _onwards(solver: GridSolver, channel: type[Channel], last: CurvePoint) -> list[CurvePoint]:
    """The points that follow `last` on its stable branch, towards more noise, by plain iteration.

    The step in noise grows while the points lie close, and shrinks when one lands far off. If even
    a tiny step does, the branch has ended.
    """
    points, step = [], 1e-3 * last.scaled_noise
    while last.scaled_noise < _MOST_NOISE:
        point = _settled(solver, channel, min(last.scaled_noise + step, _MOST_NOISE), last.known)
        if _distance(last, point) < _LONGEST_STEP:
            points.append(point)
            last, step = point, 1.5 * step
        else:
            step /= 3
            if step < 1e-6:
                break
    return points


def _distance(one: CurvePoint, other: CurvePoint) -> float:
    return math.hypot(
        one.channel_entropy - other.channel_entropy, one.uncertainty - other.uncertainty
    )


def _settled(solver: GridSolver, channel: type[Channel], scaled: float, known: Known) -> CurvePoint:
    """The point that plain iteration reaches from the start `known`, at this scaled noise."""
    solver.solve(channel(_noise(channel, scaled)), known, max_iterations=2000)
    return _present_point(solver, channel, scaled)


def _present_point(solver: GridSolver, channel: type[Channel], scaled: float) -> CurvePoint:
    """The point that the solver's present densities make, at this scaled noise.

    Its uncertainty is d(entropy of a sent bit)/d(channel entropy), while what the checks say of the
    bit stays fixed. That is a ratio of two central differences in the noise.
    """
    step = 1e-3 * min(scaled, 1 - scaled)
    less, own, more = (
        _entropies(channel(_noise(channel, scaled + shift)), solver.grid.magnitude)
        for shift in (-step, 0, step)
    )
    # The first magnitude is 0, which gives the channel's entropy. At the very ends of the noise
    # that changes by less than rounding, and the ratio of the entropies themselves stands in.
    changes = more - less if more[0] - less[0] > 1e-13 else own
    from_checks = solver.heard_by_sent_bits()  # the probability of each magnitude
    return CurvePoint(
        scaled_noise=scaled,
        p=_noise(channel, scaled),
        channel_entropy=own[0],
        uncertainty=from_checks @ changes / max(changes[0], _TINY),
        entropy=solver.entropy() / math.log(2),
        known=solver.known(),
    )


def _entropies(channel: Channel, magnitudes: NDArray) -> NDArray:
    """For each of the `magnitudes`, the entropy in bits of a bit that is seen twice.

    One view is through this `channel`. The other is a magnetisation of that magnitude y, which is
    wrong with probability (1 − y)/2.
    """
    llr, probabilities = channel.llr_density()
    x, y = np.abs(np.tanh(llr / 2))[:, None], magnitudes
    # Two views' entropies add up to that of their parity, and that which is left.
    left = (
        binary_entropy((1 - x) / 2) + binary_entropy((1 - y) / 2) - binary_entropy((1 - x * y) / 2)
    )
    return probabilities @ left


def _noise(channel: type[Channel], scaled: float) -> float:
    """The noise level p at this scaled noise. Sigma has no ceiling, and grows without bound."""
    if channel.ceiling < math.inf:
        return scaled * channel.ceiling
    return _LEAST_SIGMA + scaled / (1 - scaled)


def _scaled(channel: type[Channel], p: float) -> float:
    """The scaled noise at the noise level `p`: the inverse of `_noise`."""
    if channel.ceiling < math.inf:
        return p / channel.ceiling
    beyond = max(p - _LEAST_SIGMA, 0)
    return beyond / (1 + beyond)
