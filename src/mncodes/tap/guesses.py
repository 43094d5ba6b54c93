"""Starting a decoder where the checks say little or nothing of the punctured bits.

Rows with two unknown bits amplify any faint start, right or not. So the first attempt gets a tiny
random *nudge*. That may grow towards a near mirror, or in a few separate places that disagree and
end in disorder. A few rows with one unknown bit, which are too noisy or erased, do no better.

A frame that fails so is tried again with one bit *pinned*: taken as known, first with one value and
then with the other. One of the two is true, and knowledge that is true spreads as the theory says
that it does. It may still die out near its source, so several bits get a turn, from those that the
checks amplify most downwards. Only the checks tell which attempt was right.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import NUDGE
from mncodes.basics.seeding import Seed, generator
from mncodes.codes.code import Code
from mncodes.ensemble.anatomy import Bits
from mncodes.tap.attempts import Attempts, FrameNumbers

_PINNED = 30.0
"""The LLR of a pinned bit: surer than any that the channel gives in earnest."""

_RANKS = (0, 10, 30, 100, 200, 300)
"""Of the bits that are pinned in turn, among 1000 or more. Close ranks are mostly neighbours."""

_RANKING_ITERATIONS = 20
"""Enough for a nudge to gather where it grows fastest, and too few for it to saturate."""


def add_nudge(code: Code, prior: NDArray[np.float32], seed: Seed) -> None:
    """Add one nudge to every frame of `prior`, in place, on the bits that need it.

    Those are the `unstarted` punctured bits, of which no check says anything until some are
    guessed. The `never_guessed` among them must start at exactly 0, and follow the others.
    """
    anatomy = code.anatomy
    if anatomy.unstarted.size:
        guesses = np.zeros(anatomy.hidden, np.float32)
        guesses[anatomy.unstarted] = _nudge(anatomy.unstarted.size, seed)
        guesses[anatomy.never_guessed] = 0
        prior[:, : anatomy.hidden] += guesses


def _nudge(size: int, seed: Seed) -> NDArray[np.float32]:
    """LLRs of the order of NUDGE, with random signs. Of equal sizes, they could cancel exactly."""
    rng = generator(seed, "start")
    return (2 * NUDGE * rng.choice([-1, 1], size) * rng.uniform(1, 2, size)).astype(np.float32)


def retry_with_pins(attempts: Attempts, bias: float, seed: Seed, budget: float = math.inf) -> None:
    """Try the unsolved frames again, for each set of bits in which a faint start has to grow.

    A frame that has had a `budget` of iterations gets no further pin.
    """
    result = attempts.result
    for bits in attempts.code.anatomy.in_need_of_guesses(bias):
        frames = attempts.unsolved()
        if not frames.size:
            return
        ranked = _most_amplified(attempts, frames, bits, seed)
        prior = attempts.prior[frames]
        for pins in ranked.T:
            own = np.flatnonzero(~result.converged[frames] & (result.iterations[frames] < budget))
            if own.size:
                _try_both_values(attempts, frames[own], prior[own], pins[own])


def _try_both_values(attempts: Attempts, frames: FrameNumbers, prior: NDArray, pins: Bits) -> None:
    """Decode each of the `frames` from its row of `prior`, with its bit in `pins` pinned."""
    code, rows = attempts.code, np.arange(frames.size)
    # The attempt so far has failed, so the value that it did not choose goes first.
    prior[rows, pins] = -np.copysign(_PINNED, attempts.result.llr[frames, pins])
    first = attempts.run(frames, prior)
    # Erasures may leave two messages that both fit. Neither is then an answer.
    has_erasures = (prior[:, code.anatomy.hidden :] == 0).any(axis=1)
    rows = rows[~first.converged | has_erasures]
    opposite = prior[rows]
    opposite[np.arange(rows.size), pins[rows]] *= -1
    second = attempts.run(frames[rows], opposite)
    differ = (code.unmirrored(first.bits[rows]) != code.unmirrored(second.bits)).any(axis=1)
    is_clear = np.ones(frames.size, bool)
    is_clear[rows] = ~(first.converged[rows] & second.converged & differ)
    for own, start, again in ((slice(None), prior, first), (rows, opposite, second)):
        is_better = attempts.keep_better(frames[own], again, is_clear[own])
        # The attempts on the next set of bits build on the best pin of this one.
        attempts.prior[frames[own][is_better]] = start[is_better]


def _most_amplified(attempts: Attempts, frames: FrameNumbers, bits: Bits, seed: Seed) -> Bits:
    """For each of the `frames`, a row of the `bits` that are worth pinning, the best first."""
    start = attempts.prior[frames]
    start[:, bits] += _nudge(bits.size, seed)
    heard = np.abs(attempts.run(frames, start, _RANKING_ITERATIONS).llr[:, bits] - start[:, bits])
    heard[heard > _PINNED] = 0  # a bit that is known already has nothing to gain
    ranks = np.array(_RANKS) * min(bits.size, 1000) // 1000
    return bits[np.argsort(-heard, axis=1, kind="stable")[:, np.unique(ranks)]]
