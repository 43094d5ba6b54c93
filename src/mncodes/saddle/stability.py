"""The linear stability of the ferromagnet.

A message's doubt is its mean of sqrt(1 − x²), which is 0 for certainty. Small doubts add up at a
check, and multiply at a bit. So to first order they pass only through a bit whose other inputs
are all priors, or messages that never become certain.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import PRIOR_DENSITY, Equations
from mncodes.saddle.grid import GridSolver

_GRID_SIZE = 128
"""A grid keeps every doubt exact, unless two uncertain messages meet at a check."""

_LARGEST_SIGMA = 1e3
_MAX_ITERATIONS = 1000


def stability_limit(ensemble: Ensemble, channel: type[Channel]) -> float | None:
    """The noise beyond which the ferromagnet is unstable. None if it never is; 0 if it is absent.

    For a Gallager code this solves λ₂·ρ′(1)·B = 1, where B is the channel's doubt.
    """
    if not ensemble.anatomy.can_be_exact:
        return 0.0
    linear_map = _LinearMap(ensemble)

    def excess(noise: float) -> float:
        return linear_map.growth(channel(noise)) - 1

    # At the very ceiling a chain of noise bits passes its doubt on undiminished.
    highest = min(channel.ceiling * (1 - 1e-4), _LARGEST_SIGMA)
    if excess(highest) < 0:
        return None
    from scipy.optimize import brentq  # slow to import, and most ensembles do without

    return brentq(excess, 0, highest, xtol=1e-14) if excess(0) < -1e-12 else 0.0


def leading_eigenvalue(ensemble: Ensemble, channel: Channel) -> float:
    """The leading eigenvalue of an iteration at the ferromagnet, which is stable below 1."""
    return _LinearMap(ensemble).growth(channel)


class _LinearMap:
    def __init__(self, ensemble: Ensemble) -> None:
        self._ensemble, self._equations = ensemble, Equations(ensemble)
        self._certain = self._equations.certain
        self._state = [pool for pool in self._equations.roles if pool in self._certain]

    def growth(self, channel: Channel) -> float:
        """The factor by which the leading mode of small doubts grows in one iteration."""
        steady = self._steady_doubts(channel)
        # Row i says how much of each state pool's doubt arrives in pool i.
        response = np.zeros((self._equations.density_count, len(self._state)))
        response[self._state] = np.eye(len(self._state))
        for target, rule, terms in self._equations.updates:
            if target not in self._certain:
                continue
            total = np.zeros(len(self._state))
            for weight, inputs in terms:
                small = [pool for pool in inputs if pool in self._certain]
                if rule == "check":
                    total += weight * response[small].sum(axis=0)
                elif len(small) == 1:
                    damping = math.prod(steady[pool] for pool in inputs if pool != small[0])
                    total += weight * damping * response[small[0]]
            response[target] = total
        matrix = response[self._state]
        passes = matrix.any(axis=1)
        return float(np.abs(np.linalg.eigvals(matrix[np.ix_(passes, passes)])).max(initial=0))

    def _steady_doubts(self, channel: Channel) -> NDArray[np.float64]:
        """Each pool's doubt at the ferromagnet itself."""
        doubts = np.zeros(self._equations.density_count)
        bias = self._ensemble.bias
        doubts[PRIOR_DENSITY["message"]] = 2 * math.sqrt(bias * (1 - bias))
        doubts[PRIOR_DENSITY["noise"]] = channel.bhattacharyya
        if self._certain.issuperset(update.target for update in self._equations.updates):
            return doubts
        solver = GridSolver(self._ensemble, _GRID_SIZE)
        solver.start(channel, known=1)
        for _ in range(_MAX_ITERATIONS):
            solver.advance(1)
            before, doubts = doubts, solver.densities[: doubts.size] @ solver.grid.bhattacharyya
            if np.abs(doubts - before).max() < 1e-14:
                break
        return doubts
