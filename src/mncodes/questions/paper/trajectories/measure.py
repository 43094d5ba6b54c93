"""The overlap after each iteration from a blind start, by TAP and at the saddle point.

From 10⁻¹² the wait before anything happens is random. So iterations are counted from the first at
which the self-overlap reaches `VISIBLE`, which for a biased message is the very first.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np

from mncodes.basics.scoring import overlap_of
from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.tap.trial import Trial

FLIP_RATES = {Case(2, 4, 2): [0.07, 0.088, 0.104], Case(3, 6, 3, 0.1): [0.1, 0.125, 0.16]}
LENGTHS = {Case(2, 4, 2): 60, Case(3, 6, 3, 0.1): 30}
VISIBLE = 0.02

Moments = Iterator[tuple[float, float]]
"""Overlap and self-overlap."""


def measure(seed: int, N: int, trials: int, samples: int) -> Rows:
    for case, flip_rates in FLIP_RATES.items():
        solver = MonteCarloSolver(case.ensemble, samples, stream(seed, "paths", *case))
        drawn = [
            Trial.draw(case.ensemble, N, stream(seed, "paths", *case, t)) for t in range(trials)
        ]
        for p in flip_rates:
            channel = BinarySymmetric(p)
            runs: list[tuple[str, int | None, Moments]] = [
                ("monte_carlo", None, _by_monte_carlo(solver, channel))
            ]
            runs += [("tap", number, _by_tap(trial, channel)) for number, trial in enumerate(drawn)]
            for method, number, moments in runs:
                for step, shifted, (overlap, strength) in _aligned(moments, LENGTHS[case]):
                    row = case.row(p=p, method=method, trial=number, iteration=shifted)
                    yield row | {"overlap": overlap, "self_overlap": strength, "from_start": step}


def _aligned(moments: Moments, length: int) -> Iterator[tuple[int, int, tuple[float, float]]]:
    """Each iteration's number from the start and from `VISIBLE`; of the wait, every tenth."""
    history, wait = [], 0
    for moment in islice(moments, 2000):
        history.append(moment)
        wait += moment[1] < VISIBLE and wait == len(history) - 1
        if len(history) == wait + length:
            break
    for step, moment in enumerate(history, 1):
        if step > wait or step % 10 == 1:
            yield step, step - wait, moment


def _by_monte_carlo(solver: MonteCarloSolver, channel: BinarySymmetric) -> Moments:
    solver.start(channel, known=0)
    while True:
        solver.advance(1)
        beliefs = solver.posterior()
        yield abs(overlap_of(beliefs)), float(np.mean(beliefs.astype(float) ** 2))


def _by_tap(trial: Trial, channel: BinarySymmetric) -> Moments:
    for aligned in trial.trajectory(channel):
        yield abs(overlap_of(aligned)), np.mean(np.tanh(aligned.astype(float) / 2) ** 2)
