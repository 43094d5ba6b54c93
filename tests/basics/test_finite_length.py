import math

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure
from scipy.optimize import brentq
from scipy.stats import beta, binom, nct, norm

import mncodes as mn
from mncodes.channels import ebn0_of
from mncodes.finite_length import BestCode, exact_bounds, margin_for
from mncodes.questions.toolkit.best_code import draw_best_code


@pytest.mark.parametrize(("N", "db"), [(720, 0.99), (4096, 0.54)])
def test_gaussian_noise_against_a_separate_program(N, db):
    sigma = BestCode(mn.Gaussian, 2 * N, N).noise_at(margin_for(1e-3))
    assert ebn0_of(sigma, 0.5) == pytest.approx(db, abs=0.01)


def test_erasures_lie_between_the_exact_bounds():
    rate = BestCode(mn.Erasure, 1000, 500).noise_at(margin_for(1e-3))
    erased = np.arange(1001)
    chances, spare = binom.pmf(erased, 1000, rate), 500.0 - erased
    any_code = chances @ np.maximum(1 - 2**spare, 0)
    random_code = chances @ np.minimum(2**-spare, 1)
    assert any_code < 1e-3 < random_code


def lost_by_a_perfect_code(p, n, k):
    """It corrects the lightest patterns, which are counted here in whole numbers."""
    room, corrected = 2 ** (n - k), 0.0
    for flips in range(n + 1):
        patterns = min(math.comb(n, flips), room)
        corrected += patterns * p**flips * (1 - p) ** (n - flips)
        room -= patterns
        if not room:
            return 1 - corrected


def lost_by_guessing(rate, n, k):
    erased = np.arange(n + 1)
    return binom.pmf(erased, n, rate) @ np.maximum(1 - 2.0 ** (n - k - erased), 0)


def lost_from_a_cone(sigma, n, k):
    sine_squared = beta.ppf(2.0 ** (1 - k), (n - 1) / 2, 0.5)
    return nct.cdf(math.sqrt((n - 1) * (1 / sine_squared - 1)), n - 1, math.sqrt(n) / sigma)


@pytest.mark.parametrize(("n", "k", "flip_rate"), [(211, 200, 0.000225), (1053, 1000, 0.00145)])
def test_at_a_high_rate_the_limit_is_that_of_sphere_packing(n, k, flip_rate):
    exact = brentq(lambda p: lost_by_a_perfect_code(p, n, k) - 1e-3, 1e-6, 0.01)
    best = BestCode(mn.BinarySymmetric, n, k)
    assert exact == pytest.approx(flip_rate, rel=4e-3)
    assert exact * (1 - 1e-5) < best.noise_limit(1e-3) <= exact < best.noise_at(margin_for(1e-3))


def test_at_rate_one_half_the_limit_on_gaussian_noise_is_the_approximation():
    best = BestCode(mn.Gaussian, 2000, 1000)
    assert best.noise_limit(1e-3) == best.noise_at(margin_for(1e-3))


@pytest.mark.parametrize(("n", "k"), [(7, 4), (23, 12), (100, 100), (211, 200), (300, 10)])
def test_each_bound_against_a_plain_formula(n, k):
    for bound, plain, noises in (
        (exact_bounds.sphere_packing, lost_by_a_perfect_code, (0.01, 0.1, 0.4)),
        (exact_bounds.singleton, lost_by_guessing, (0.02, 0.5, 0.95)),
        (exact_bounds.cone_packing, lost_from_a_cone, (0.6, 1, 4)),
    ):
        for noise in noises:
            assert bound(noise, n, k) == pytest.approx(plain(noise, n, k), rel=1e-6, abs=1e-12)


def test_soft_sphere_packing_is_exact_for_one_bit():
    least = exact_bounds.soft_sphere_packing(mn.Gaussian(0.8), 1, 1)
    assert least == pytest.approx(norm.sf(1 / 0.8), rel=0.01)


@pytest.mark.parametrize(("n", "k", "sigma"), [(104, 100, 0.4), (200, 100, 0.95)])
def test_soft_sphere_packing_against_sampled_frames(n, k, sigma):
    received = np.random.default_rng(0).normal(1, sigma, (40_000, n))
    losses = np.sort(np.log2(1 + np.exp(-2 * received / sigma**2)).sum(axis=1))
    lost = np.mean(np.cumsum(2**losses) / losses.size > 2.0 ** (n - k))
    least = exact_bounds.soft_sphere_packing(mn.Gaussian(sigma), n, k)
    assert least == pytest.approx(lost, rel=0.05)


def curves(channel, n, k, bias=0.5):
    code = {"bits": n, "punctured": 0, "message_bits": k, "information_rate": k / n, "bias": bias}
    axes = Figure().subplots()
    axes.set(yscale="log", ylim=(1e-5, 1))
    is_drawn = draw_best_code(axes, pd.DataFrame([code | {"channel": channel}]), "black")
    assert is_drawn == bool(axes.lines)
    return [line.get_xydata() for line in axes.lines]


@pytest.mark.parametrize(
    ("channel", "n", "k", "bound"),
    [
        ("bsc", 211, 200, lost_by_a_perfect_code),
        ("bsc", 300, 10, lost_by_a_perfect_code),
        ("bec", 211, 200, lost_by_guessing),
        ("bec", 400, 200, lost_by_guessing),
        ("awgn", 300, 10, lost_from_a_cone),
    ],
)
def test_the_drawn_curve_is_never_beyond_a_bound(channel, n, k, bound):
    [points] = curves(channel, n, k)
    assert len(points) > 20
    for place, rate in points:
        noise = (2 * k / n * 10 ** (place / 10)) ** -0.5 if channel == "awgn" else place
        assert rate >= bound(noise, n, k) * (1 - 1e-6)


def test_a_biased_message_gets_no_curve():
    assert not curves("bsc", 400, 200, bias=0.1)
