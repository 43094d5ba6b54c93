"""Deciding, without a look at the truth, that further iterations will change nothing."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from mncodes.tap.kernels.check_rule import CERTAIN_LLR
from mncodes.tap.kernels.state import State

Ending = Literal["rest", "stall", "cap"]

_STRIDE = 10
"""Iterations between two tests, since a test costs more than an iteration."""

_SURE = 20.0
"""Beyond this LLR a bit's further growth does not matter, if messages saturate at CERTAIN_LLR."""

_SILENT = 1e-17
"""Messages below this LLR have died out: it is 10⁵ times less than the nudge of a blind start."""


def settle(
    iterate: Callable[[int], int], state: State, steps: int, tolerance: float, patience: float
) -> tuple[int, Ending]:
    """Iterate one frame, and return the iterations made and what ended them.

    `iterate(n)` advances `state` by n iterations, and returns n. It leaves the latest beliefs in
    row 0 of `state.beliefs`, and those of one iteration earlier in row 1. The endings are:

    - rest: no belief moved by more than `tolerance`, or all messages have died out.
    - stall: the messages' total strength has set no high or low for `patience` iterations.
    - cap: all `steps` iterations have been made.
    """
    # A large prior may take many iterations to outvote, none of which may pass for rest.
    sure = _SURE * max(float(state.ceilings[0]) / CERTAIN_LLR, 1)
    prior = np.clip(state.prior, -sure, sure)
    low, high, last_record, done = math.inf, -math.inf, 0, 0
    while done < steps:
        done += iterate(min(_STRIDE, steps - done))
        new, old = np.clip(state.beliefs, -sure, sure)
        heard = np.abs(new - prior)  # the size of the sum of each bit's messages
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
