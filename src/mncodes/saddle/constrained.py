"""The grid solver under a constraint, which lets it rest on unstable solutions too.

Take each density's Bhattacharyya parameter relative to that of its prior. The *level* is the mean
of these ratios over the state: 0 at the ferromagnet, and 1 at the paramagnet. An unstable solution
repels plain iteration towards one or the other. So the level is put back to a chosen value before
each iteration. Once the densities are at rest, the *drift* is how far an iteration moves the level.
Where it is 0 the constraint does nothing, and the densities solve the saddle-point equations.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver

_MAX_ITERATIONS = 1000
"""For one drift. The next call goes on from there, so a slow approach is not lost."""

_AT_REST = 1e-7
"""The largest change of a ratio in an iteration, in units of the level's distance from 0 or 1.
It lies far below the drifts that a caller has to tell from 0."""

_LEAST_PLIANCY = 1e-4
"""Small, but lets the level be restored even if every ratio is exactly 0 or 1."""

_TINY = 1e-300
"""Turns 0/0 into 0."""


class ConstrainedSolver(GridSolver):
    """A `GridSolver`, whose `densities` are rows of weights from |x| = 0 to |x| = 1."""

    def __init__(self, ensemble: Ensemble, size: int) -> None:
        super().__init__(ensemble, size)
        equations = self.equations
        state = [density for density, role in equations.roles.items() if role != "known"]
        # Messages that stay uncertain at the ferromagnet would keep its level from 0.
        self._constrained = [density for density in state if density in equations.certain] or state
        self._priors = [equations.prior_of(density) for density in self._constrained]
        self._is_started = False

    def drift_at(self, channel: Channel, level: float) -> float:
        """The drift, in units of the level's distance from 0 or 1. More noise makes it larger.

        Iterates on from the last call's densities, and leaves them at rest under the constraint.
        It moves them only half-way each time, so this is half the drift of a whole iteration.
        """
        constrained = self._constrained
        kept = self.densities[constrained]
        # This sets the channel's prior. The first call also takes its start, midway, from here.
        self.start(channel, known=0.5)
        if self._is_started:
            self.densities[constrained] = kept
        self._is_started = True
        scale = min(level, 1 - level)
        ratios = self.relative_bhattacharyya(constrained, self._priors)
        for _ in range(_MAX_ITERATIONS):
            self._restore_level(ratios, level)
            last = self.densities[constrained]
            self.advance(1)
            # Half steps, since whole ones can swing between the message bits and the noise bits.
            self.densities[constrained] = (self.densities[constrained] + last) / 2
            before, ratios = ratios, self.relative_bhattacharyya(constrained, self._priors)
            if np.abs(ratios - before).max() < _AT_REST * scale:
                break
        return float(ratios.mean() - level) / scale

    def _restore_level(self, ratios: NDArray, level: float) -> None:
        """Change the constrained densities in place, so that their `ratios` average to `level`.

        A ratio falls as a share of the messages is made certain, and rises as a share is reset to
        the prior.
        """
        # Densities that are nearly certain, or nearly their prior, can bear the least change.
        pliancy = ratios * (1 - ratios) + _LEAST_PLIANCY * level * (1 - level)
        wanted = np.clip(ratios + (level - ratios.mean()) * pliancy / pliancy.mean(), 0, 1)
        made_certain = np.maximum(ratios - wanted, 0) / np.maximum(ratios, _TINY)
        reset = np.maximum(wanted - ratios, 0) / np.maximum(1 - ratios, _TINY)
        self.densities[self._constrained] *= (1 - made_certain - reset)[:, None]
        self.densities[self._constrained] += reset[:, None] * self.densities[self._priors]
        self.densities[self._constrained, -1] += made_certain
