"""Deciding, without a look at the truth, that further iterations will change nothing."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from mncodes.tap.kernels.sweep import State

Ending = Literal["rest", "stall", "cap"]

_STRIDE = 10
_SURE = 20.0
"""Beyond this LLR a bit's further growth does not matter."""
_SILENT = 1e-17


def settle(
    iterate: Callable[[int], int], state: State, steps: int, tolerance: float, patience: float
) -> tuple[int, Ending]:
    """Iterate one frame. Returns the iterations made, and what ended them."""
    prior = np.clip(state.prior, -_SURE, _SURE)
    low, high, last_record, done = math.inf, -math.inf, 0, 0
    while done < steps:
        done += iterate(min(_STRIDE, steps - done))
        new, old = np.clip(state.beliefs, -_SURE, _SURE)
        heard = np.abs(new - prior)
        loudest = float(heard.max())
        # While the checks have said little the test is relative, since a start of 1e-12 that is
        # growing also takes small steps.
        if np.abs(new - old).max() <= tolerance * min(loudest, 1) or loudest < _SILENT:
            return done, "rest"
        # Near a spinodal a finite graph often oscillates for ever instead.
        total = float(heard.sum())
        if not low <= total <= high:
            low, high, last_record = min(low, total), max(high, total), done
        if done - last_record >= patience:
            return done, "stall"
    return done, "cap"
