"""The grid solver with its messages' doubt held at a level, to find unstable solutions."""

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import PRIOR_DENSITY
from mncodes.saddle.grid import GridSolver

_MAX_ITERATIONS = 1000
_AT_REST = 1e-7
_LEAST_GIVE = 1e-4


class ConstrainedSolver(GridSolver):
    """The level is the mean share of their prior's doubt that the bits' messages still have: 0 at
    the ferromagnet, and 1 at the paramagnet.
    """

    def __init__(self, ensemble: Ensemble, size: int) -> None:
        super().__init__(ensemble, size)
        state = [entry for entry in self.equations.start(0) if entry[1] != PRIOR_DENSITY["known"]]
        # Messages that are never certain would not be at 0.
        held = [entry for entry in state if entry[0] in self.equations.certain]
        self._held, self._priors, _ = map(list, zip(*held or state, strict=True))
        self._is_started = False

    def drift_at(self, channel: Channel, level: float) -> float:
        """Iterate on from the last state. Returns how far a free iteration moves the level.

        Before each, some messages are reset to their prior or made certain, to restore the level.
        """
        kept = self.densities[self._held]
        self.start(channel, 0.5)
        if self._is_started:
            self.densities[self._held] = kept
        self._is_started, scale, shares = True, min(level, 1 - level), self._shares()
        for _ in range(_MAX_ITERATIONS):
            self._restore(shares, level)
            last = self.densities[self._held]
            self.advance(1)
            # Half steps, since whole ones can swing between the message bits and the noise bits.
            self.densities[self._held] = (self.densities[self._held] + last) / 2
            before, shares = shares, self._shares()
            if np.abs(shares - before).max() < _AT_REST * scale:
                break
        return float(shares.mean() - level) / scale

    def _shares(self) -> NDArray:
        doubts = self.densities @ self.grid.bhattacharyya
        return np.minimum(doubts[self._held] / np.maximum(doubts[self._priors], 1e-300), 1)

    def _restore(self, shares: NDArray, level: float) -> None:
        # Kinds of message that are nearly certain, or nearly blank, can bear the least change.
        give = shares * (1 - shares) + _LEAST_GIVE * level * (1 - level)
        wanted = np.clip(shares + (level - shares.mean()) * give / give.mean(), 0, 1)
        made_certain = np.maximum(shares - wanted, 0) / np.maximum(shares, 1e-300)
        reset = np.maximum(wanted - shares, 0) / np.maximum(1 - shares, 1e-300)
        self.densities[self._held] *= (1 - made_certain - reset)[:, None]
        self.densities[self._held] += reset[:, None] * self.densities[self._priors]
        self.densities[self._held, -1] += made_certain
