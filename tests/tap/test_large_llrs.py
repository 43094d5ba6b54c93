"""Priors far beyond the range of float32's exponential, against sum-product in logarithms."""

import numpy as np
import pytest

import mncodes as mn

CHAIN = [[1, 1, 0], [0, 1, 1]]
SCHEDULES = pytest.mark.parametrize("schedule", ["flooding", "layered"])


def boxplus(a, b):
    return np.logaddexp(0, a + b) - np.logaddexp(a, b)


def flooding_in_logarithms(H, prior, steps):
    messages = np.zeros(H.shape)
    for _ in range(steps):
        fields = prior + messages.sum(axis=0) - messages
        for check, row in enumerate(H):
            bits = np.flatnonzero(row)
            for bit in bits:
                total, *others = fields[check, bits[bits != bit]]
                for field in others:
                    total = boxplus(total, field)
                messages[check, bit] = total
    return prior + messages.sum(axis=0)


@SCHEDULES
def test_checks_outvote_a_large_prior_and_an_infinite_one_stays_certain(schedule):
    decoder = mn.Decoder(CHAIN, schedule)
    assert decoder.decode([400, -200, 400]).bits.tolist() == [0, 0, 0]
    assert decoder.decode([400, -300, -200]).bits.tolist() == [1, 1, 1]
    certain = decoder.decode([np.inf, -2e9, -3e9])
    assert certain.bits.tolist() == [0, 0, 0]
    assert certain.llr[0] == np.inf
    star = [[1, 1, 0, 0, 0], [0, 1, 1, 0, 0], [0, 1, 0, 1, 0], [0, 1, 0, 0, 1]]
    assert not mn.Decoder(star, schedule).decode([np.inf, -30, -30, -30, -30]).bits.any()


@SCHEDULES
def test_a_tree_relaxes_to_its_exact_marginals_and_free_energy(schedule):
    point = mn.Decoder(CHAIN, schedule).relax([4000, -2000, 4000])
    assert point.llr == pytest.approx(6000)
    assert point.free_energy == pytest.approx(-3000)


@pytest.mark.parametrize("scale", [30, 70, 250, 1e4])
def test_posteriors_are_those_of_a_plain_decoder_with_weak_and_strong_bits_mixed(scale):
    H, rng = mn.draw_code(mn.Ensemble.gallager(3, 6), 15, 0).H.toarray(), np.random.default_rng(1)
    prior = scale * rng.normal(1, 1, 30) * rng.choice([0.01, 1, 1, 1, 1], 30)
    found = mn.Decoder(H).decode(prior, max_iterations=3, early_stop=False).llr
    assert found == pytest.approx(flooding_in_logarithms(H, prior, 3), rel=1e-4, abs=1e-5 * scale)


@SCHEDULES
def test_flips_are_corrected_at_any_scale_and_in_any_company(schedule):
    decoder = mn.Decoder(mn.draw_code(mn.Ensemble.gallager(3, 6), 500, 0).H, schedule, threads=1)
    signs = np.where(np.random.default_rng(0).random((40, 1000)) < 0.01, -1.0, 1.0)
    llr = signs * np.resize([4.6, 250, 4.6, 45, 4.6, 1e12], 40)[:, None]
    batch = decoder.decode(llr)
    assert not batch.bits.any()
    assert all(np.array_equal(decoder.decode(llr[row]).llr, batch.llr[row]) for row in range(6))
