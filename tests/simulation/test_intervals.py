"""That a 95% interval covers, shown by resampling from frames whose mean is known."""

from collections import Counter
from types import SimpleNamespace

import numpy as np
import pytest

import mncodes as mn
from mncodes.simulation.error_rates import rate_fields

BITS, RUNS = 999, 4000


def rates_from(wrong):
    failures = Counter(wrong[wrong > 0].tolist())
    return SimpleNamespace(**rate_fields(wrong.size, list(failures.items()), BITS))


@pytest.fixture(scope="module")
def waterfall():
    """The wrong bits of real frames, of which about a third fail."""
    code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), BITS + 1, seed=0)
    messages = np.random.default_rng(0).integers(0, 2, (400, BITS))
    llr = mn.BinarySymmetric(0.09).transmit(code.encode(messages), seed=1)
    return (mn.receive(code, llr, max_iterations=300).message != messages).sum(axis=1)


@pytest.fixture(scope="module")
def floor():
    """A few wrong bits now and then, and rare whole failures that hold most of the errors."""
    return np.repeat([0, 1, 2, 3, 200, 800], [19_900, 60, 25, 12, 2, 1])


@pytest.mark.parametrize(
    ("region", "frames", "stop_at"),
    [
        ("floor", 500, None),
        ("floor", 20_000, None),
        ("floor", 20_000, 10),
        ("waterfall", 10, None),
        ("waterfall", 300, None),
        ("waterfall", 300, 3),
        ("waterfall", 300, 30),
    ],
)
def test_both_intervals_cover(request, region, frames, stop_at):
    population, rng = request.getfixturevalue(region), np.random.default_rng(1)
    frame_rate, bit_rate = np.mean(population > 0), population.mean() / BITS
    covered = np.zeros(2)
    for _ in range(RUNS):
        wrong = rng.choice(population, frames)
        if stop_at:
            wrong = wrong[: np.searchsorted(np.cumsum(wrong > 0), stop_at) + 1]
        rates = rates_from(wrong)
        covered += [
            rates.frame_error_rate_low <= frame_rate <= rates.frame_error_rate_high,
            rates.bit_error_rate_low <= bit_rate <= rates.bit_error_rate_high,
        ]
    # 95%, less two standard errors of the resampling.
    assert covered.min() / RUNS >= 0.95 - 2 * np.sqrt(0.95 * 0.05 / RUNS)


def test_with_many_failures_the_interval_is_no_wider_than_it_must_be(waterfall):
    wrong = np.tile(waterfall, 10)
    rates = rates_from(wrong)
    normal = 2 * 1.96 * waterfall.std() / BITS / np.sqrt(wrong.size)
    assert rates.bit_error_rate_high - rates.bit_error_rate_low == pytest.approx(normal, rel=0.05)
