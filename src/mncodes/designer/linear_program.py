"""The best step of a climb, by a linear program.

Decoding is cut into stretches j, which now take T_j iterations each. The unknowns, in this order:

    u_k   the change of entry k of the mixture m, in units of its typical size c_k (`Kinds.scale`)
    v     the change of the noise, in units of Shannon's limit
    t_j   the new time of stretch j, over T_j

To first order, the step multiplies the decoder's speed over stretch j by

    s_j = 1 + Σ_k g_jk u_k + g_j,noise v,

with measured slopes g. So t_j = 1/s_j. That is not linear, but it is convex, and so is close to the
highest of some of its tangents. With the code's rate R and the `rate_penalty` P, the program is

    maximise    v − P R Σ_{k a row} c_k u_k
    such that   t_j ≥ 2/a − s_j/a²                    for each a in _TANGENTS            (1)
                Σ_j T_j t_j ≤ Σ_j T_j + spare         decoding ends in time              (2)
                w·(m + c u) ≥ least                   for each (w, least) in the minima  (3)
                balances·(m + c u) = totals           rows and columns still fit         (4)

and no unknown leaves the range in which the slopes can be trusted.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import linprog

from mncodes.designer.mixture import Kinds, Mixture

_ROUNDING = 1e-9
"""A smaller share is taken for the rounding error of a zero."""

# The rest were found by trial.
_TANGENTS = np.array([0.4, 0.55, 0.7, 0.85, 1, 1.2, 1.5, 2, 3, 6])
"""The relative speeds at which the program knows the time, 1/speed, exactly."""
_LONGEST_TIME = 2.5
"""The largest t_j. It is the time at the first tangent, below which they are too hopeful."""
_HEAD_START = 0.1
"""A kind may move as if its share were larger by this, in units of c_k, so an unused one can."""
_MOST_NOISE_LOST = 0.3
"""In one step, as a share of the present noise."""
_MOST_NOISE_GAINED = 0.2
"""In one step, as a share of Shannon's limit."""


class Timing(NamedTuple):
    """How long each stretch of decoding takes, and how that depends on the mixture and noise."""

    free: NDArray
    """The indices k of the mixture's entries that may change."""
    times: NDArray
    """T_j, in iterations."""
    slopes: NDArray
    """g, with a row for each stretch, a column for each free entry, and a last for the noise."""
    spare: int
    """The iterations that are allowed, less those that decoding now takes."""


def rate_penalty(rate: float) -> float:
    """P: the noise, in units of Shannon's limit, that a relative surplus of rows is charged.

    It is several times what the lower rate would gain, so that a climb reaches its rate first.
    """
    return 3 / (1 - rate)


def planned_step(
    kinds: Kinds, mixture: Mixture, noise: float, shannon: float, timing: Timing, reach: float
) -> tuple[Mixture, float]:
    """The new mixture and noise that solve the program above; the old ones if nothing does.

    `shannon` is the noise at Shannon's limit. A share changes by about `reach` of itself at most.
    """
    free, stretches = timing.free, timing.times.size
    scale = kinds.scale[free]
    v_index = free.size

    def change_in(weights: NDArray) -> NDArray:
        """The coefficients of all unknowns (u, v, t) in the change of weights·mixture."""
        return np.concatenate([weights[free] * scale, np.zeros(1 + stretches)])

    # `row_count` is 1 for a kind of row and 0 for a column, so this is the sum over rows above.
    cost = rate_penalty(kinds.rate) * kinds.rate * change_in(kinds.row_count)
    cost[v_index] = -1  # linprog minimises

    # Each inequality is written as left·(u, v, t) ≤ right.
    left, right = [], []
    for a in _TANGENTS:  # (1)
        left.append(np.hstack([-timing.slopes / a**2, -np.eye(stretches)]))
        right.append(np.full(stretches, (1 - 2 * a) / a**2))
    left.append(np.concatenate([np.zeros(free.size + 1), timing.times]))  # (2)
    right.append(timing.times.sum() + timing.spare)
    for weights, least in kinds.minima:  # (3)
        left.append(-change_in(weights))
        right.append(weights @ mixture - least)

    shares = mixture[free] / scale
    most_change = reach * (shares + _HEAD_START)
    u_ranges = zip(-np.minimum(most_change, shares), most_change, strict=True)
    v_range = (-_MOST_NOISE_LOST * noise / shannon, _MOST_NOISE_GAINED)
    t_ranges = [(0, _LONGEST_TIME)] * stretches

    solution = linprog(
        cost,
        A_ub=np.vstack(left),
        b_ub=np.hstack(right),
        A_eq=np.array([change_in(balance) for balance in kinds.balances]),  # (4)
        b_eq=kinds.totals - kinds.balances @ mixture,
        bounds=[*u_ranges, v_range, *t_ranges],
    )
    if not solution.success:
        return mixture, noise
    u, v = solution.x[:v_index], solution.x[v_index]
    moved = mixture.copy()
    moved[free] += u * scale
    return np.where(moved > _ROUNDING, moved, 0), noise + v * shannon
