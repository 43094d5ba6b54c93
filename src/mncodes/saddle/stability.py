"""The linear stability of the ferromagnet.

Near the ferromagnet, the densities that are certain there have small Bhattacharyya parameters.
Small parameters add up at a check, and all parameters multiply at a bit. So to first order they
pass only through a bit whose other inputs are all priors, or messages that never become certain.
An iteration is then a linear map of the state's small parameters, and the ferromagnet is stable if
its leading eigenvalue is below 1.

An update of the equations makes its target density a mixture of terms. Each has a weight, and the
densities that its check or bit draws from, as `inputs`.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import PRIOR_DENSITY, equations_of
from mncodes.saddle.grid import GridSolver

_GRID_SIZE = 128
"""Any grid keeps the parameters exact unless two uncertain messages meet at a check."""

_LARGEST_SIGMA = 1e3
"""Stands for the Gaussian channel's infinite noise: its capacity is then below 1e-6 bits."""

_MAX_ITERATIONS, _AT_REST = 1000, 1e-14
"""The messages that stay uncertain are iterated until their parameters change only by rounding."""


def stability_limit(ensemble: Ensemble, channel: type[Channel]) -> float | None:
    """The noise beyond which the ferromagnet is unstable. None if it never is; 0 if it is absent.

    For a Gallager code this solves λ₂·ρ′(1)·B = 1, where B is the channel's Bhattacharyya
    parameter.
    """
    # If some scored bit never hears a certain message, there is no ferromagnet.
    if not ensemble.anatomy.can_be_exact:
        return 0.0
    linear_map = _LinearMap(ensemble)

    def excess(noise: float) -> float:
        """The leading eigenvalue less 1: positive where the ferromagnet is unstable."""
        return linear_map.growth(channel(noise)) - 1

    # At the ceiling, the noise at which nothing gets through, a chain of noise bits passes its
    # parameter on undiminished. An eigenvalue of 1 only there is no instability.
    highest = min(channel.ceiling * (1 - 1e-4), _LARGEST_SIGMA)
    if excess(highest) < 0:
        return None
    # Even without noise the eigenvalue may be 1, up to rounding, or more.
    is_stable_without_noise = excess(0) < -1e-12
    if not is_stable_without_noise:
        return 0.0
    from scipy.optimize import brentq  # slow to import, and most ensembles do without

    return brentq(excess, 0, highest, xtol=1e-14)


def leading_eigenvalue(ensemble: Ensemble, channel: Channel) -> float:
    """The leading eigenvalue of an iteration at the ferromagnet, which is stable below 1."""
    return _LinearMap(ensemble).growth(channel)


class _LinearMap:
    """What an iteration does to small Bhattacharyya parameters, next to the ferromagnet."""

    def __init__(self, ensemble: Ensemble) -> None:
        self._ensemble, self._equations = ensemble, equations_of(ensemble)
        self._certain = self._equations.certain
        self._state = [density for density in self._equations.roles if density in self._certain]

    def growth(self, channel: Channel) -> float:
        """The factor by which the leading mode of small parameters grows in one iteration."""
        steady = self._at_ferromagnet(channel)
        # [i, j]: the slope of density i's parameter against that of the state's j-th density.
        response = np.zeros((self._equations.density_count, len(self._state)))
        response[self._state] = np.eye(len(self._state))
        for target, rule, terms in self._equations.updates:
            if target not in self._certain:
                continue
            total = np.zeros(len(self._state))
            for weight, inputs in terms:
                small = [density for density in inputs if density in self._certain]
                if rule == "check":
                    total += weight * response[small].sum(axis=0)
                # At a bit, a product of two small parameters is of second order.
                elif len(small) == 1:
                    damping = math.prod(
                        steady[density] for density in inputs if density != small[0]
                    )
                    total += weight * damping * response[small[0]]
            response[target] = total
        matrix = response[self._state]
        # A density that receives nothing adds only an eigenvalue of 0.
        passes = matrix.any(axis=1)
        return float(np.abs(np.linalg.eigvals(matrix[np.ix_(passes, passes)])).max(initial=0))

    def _at_ferromagnet(self, channel: Channel) -> NDArray[np.float64]:
        """Each density's Bhattacharyya parameter at the ferromagnet itself."""
        parameters = np.zeros(self._equations.density_count)
        bias = self._ensemble.bias
        parameters[PRIOR_DENSITY["message"]] = 2 * math.sqrt(bias * (1 - bias))
        parameters[PRIOR_DENSITY["noise"]] = channel.bhattacharyya
        if self._certain.issuperset(update.target for update in self._equations.updates):
            return parameters
        # Some messages stay uncertain, and only iteration finds how much.
        solver = GridSolver(self._ensemble, _GRID_SIZE)
        solver.start(channel, known=1)
        for _ in range(_MAX_ITERATIONS):
            solver.advance(1)
            before, parameters = (
                parameters,
                solver.densities[: parameters.size] @ solver.grid.bhattacharyya,
            )
            if np.abs(parameters - before).max() < _AT_REST:
                break
        return parameters
