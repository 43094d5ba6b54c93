import numpy as np
import pytest
import scipy.stats

import mncodes as mn

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MANY_PAIRS = mn.Ensemble.gallager({2: 0.3, 3: 0.3, 7: 0.4}, {7: 1}, by_edges=True)


def names_the_remedy(rates):
    return any("light codewords" in note and "peg" in note for note in rates.notes)


def test_a_repetition_code_always_fails_undetected_on_flips_and_never_on_erasures():
    code = mn.Code.from_checks([[1, 1, 0], [0, 1, 1]])
    flipped = mn.simulate(code, mn.BinarySymmetric(0.2), frames=4000, max_iterations=5)
    assert flipped.undetected_errors == flipped.frame_errors > 300
    erased = mn.simulate(code, mn.Erasure(0.6), frames=400)
    assert erased.undetected_errors == 0 < erased.frame_errors
    assert not names_the_remedy(flipped)  # it is no random draw


def test_a_guess_between_two_words_stands_and_is_right_half_of_the_time():
    # Each sent bit is the sum of two neighbours on a ring of six message bits, and is sent twice.
    ring = np.eye(6, dtype=int) + np.roll(np.eye(6, dtype=int), 1, axis=1)
    H = np.hstack([np.vstack([ring, ring]), np.eye(12, dtype=int)])
    code = mn.Code.from_checks(H, punctured=range(6))
    rates = mn.simulate(code, mn.Erasure(0.3), frames=20_000, max_iterations=50)
    # A ring that is cut in n places leaves 2ⁿ⁻¹ messages, of which a guess finds one.
    cuts = np.arange(2, 7)
    chances = scipy.stats.binom.pmf(cuts, 6, 0.3**2)
    assert rates.frame_error_rate_high > chances @ (1 - 0.5 ** (cuts - 1))
    assert rates.frame_error_rate_high < chances.sum()
    assert rates.undetected_errors > 0


def test_the_share_is_that_of_a_receivers_wrong_words_which_satisfy_every_check():
    code, channel, frames = mn.draw_code(MANY_PAIRS, 100, 0), mn.Gaussian(0.8), 4000
    llr = channel.transmit(np.zeros((frames, code.codeword_bits)), seed=1)
    words = mn.Decoder(code.H).decode(llr, max_iterations=30).bits.astype(int)
    expected = (words.any(axis=1) & ~(code.H @ words.T % 2).any(axis=0)).sum()
    rates = mn.simulate(code, channel, frames=frames, max_iterations=30)
    assert rates.undetected_errors == pytest.approx(expected, abs=4 * np.sqrt(2 * expected))
    assert 100 < rates.undetected_errors < 0.9 * rates.frame_errors


@pytest.mark.parametrize(
    ("construction", "sigma", "is_told"),
    [("random", 0.7, True), ("random", 1.1, False), ("peg", 0.75, False)],
)
def test_a_random_draw_that_mostly_fails_so_names_the_remedy(construction, sigma, is_told):
    code = mn.draw_code(MANY_PAIRS, 300, 0, construction=construction)
    settings = {"frames": 20_000, "max_frame_errors": 10, "max_iterations": 50}
    rates = mn.simulate(code, mn.Gaussian(sigma), **settings)
    assert rates.frame_errors and names_the_remedy(rates) == is_told


@pytest.mark.parametrize(
    "ensemble",
    [
        mn.Ensemble.regular(1, 3, 1),
        mn.Ensemble.regular(1, 1, 2),
        mn.Ensemble.gallager({1: 1}, {2: 1}),
    ],
    ids=["repetition", "rate 1", "separate checks"],
)
def test_no_remedy_is_named_where_the_weights_force_light_codewords(ensemble):
    channel = mn.Gaussian(0.6)
    random, grown = (
        mn.simulate(mn.draw_code(ensemble, 100, 0, construction=way), channel, frames=1000)
        for way in ("random", "peg")
    )
    assert random.undetected_errors == random.frame_errors > 100
    assert grown.frame_errors > 0.7 * random.frame_errors
    assert not names_the_remedy(random)


def test_columns_of_weight_1_alone_do_not_silence_the_remedy():
    ensemble, channel = mn.Ensemble.gallager({1: 0.2, 3: 0.8}, {5: 1}), mn.Gaussian(0.55)
    random, grown = (
        mn.simulate(mn.draw_code(ensemble, 200, 0, construction=way), channel, frames=1000)
        for way in ("random", "peg")
    )
    assert 4 * grown.frame_errors < random.frame_errors
    assert names_the_remedy(random)
