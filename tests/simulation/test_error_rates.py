import ldpc
import numpy as np
import pytest
import scipy.sparse
import scipy.stats

import mncodes as mn

HAMMING = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]
REPETITION = mn.Code.from_checks([[1, 1, 0], [0, 1, 1]])


@pytest.mark.parametrize("channel", [mn.BinarySymmetric(0.03), mn.Erasure(0.25), mn.Gaussian(0.65)])
@pytest.mark.parametrize("weights", [(2, 4, 2), (1, 2, 3), (2, 5, 3), (2, 7, 4)])
def test_encode_transmit_decode_round_trip(weights, channel):
    for seed in range(2):
        code = mn.draw_code(mn.Ensemble.regular(*weights), 2000, seed)
        messages = np.random.default_rng(seed).integers(0, 2, (3, code.message_bits))
        gentle = type(channel)(channel.noise * (1 if weights[2] < 3 else 0.5))
        llr = gentle.transmit(code.encode(messages), seed)
        assert (mn.receive(code, llr).message == messages).all()


def test_a_code_with_redundant_checks_encodes_and_decodes():
    H = np.vstack([HAMMING, np.sum(HAMMING, axis=0) % 2])
    code = mn.Code.from_checks(H)
    messages = (np.arange(16)[:, None] >> np.arange(4)) & 1
    codewords = code.encode(messages)
    assert not (codewords @ H.T % 2).any()
    assert (mn.receive(code, 4 - 8.0 * codewords).message == messages).all()


@pytest.mark.parametrize(
    ("channel", "exact"),
    [
        (mn.BinarySymmetric(0.2), 3 * 0.2**2 * 0.8 + 0.2**3),
        (mn.Erasure(0.5), 0.5**3),
        (mn.Gaussian(1.5), scipy.stats.norm.sf(np.sqrt(3) / 1.5)),
    ],
)
def test_a_repetition_code_has_its_exact_error_rate(channel, exact):
    rates = mn.simulate(REPETITION, channel, frames=40_000, max_iterations=4)
    assert rates.frame_error_rate == pytest.approx(exact, abs=4 * np.sqrt(exact / 40_000))
    interval = scipy.stats.binomtest(rates.frame_errors, rates.frames).proportion_ci()
    assert (rates.frame_error_rate_low, rates.frame_error_rate_high) == pytest.approx(interval)
    # Its bits fail together, so they are no more evidence than the frames.
    assert rates.bit_error_rate_high == pytest.approx(rates.frame_error_rate_high)


def test_an_erasure_hides_the_bit_that_was_sent():
    assert not np.signbit(mn.Erasure(1).transmit([0, 1, 1], seed=0)).any()


def test_stops_at_the_frame_error_asked_for_on_any_number_of_cores():
    channel = mn.BinarySymmetric(0.1)
    runs = [
        mn.simulate(REPETITION, channel, frames=10**6, max_frame_errors=50, threads=n)
        for n in (1, 3)
    ]
    assert runs[0] == runs[1] == mn.simulate(REPETITION, channel, frames=runs[0].frames)
    assert mn.simulate(REPETITION, channel, frames=runs[0].frames - 1).frame_errors == 49


@pytest.mark.parametrize("iterations", [1, 3, 8])
def test_posteriors_equal_those_of_the_ldpc_package(iterations):
    H = mn.draw_code(mn.Ensemble.regular(1, 2, 3), 500, seed=1).H
    rng = np.random.default_rng(2)
    flip_rates = rng.uniform(0.05, 0.4, H.shape[1])
    syndrome = (H @ (rng.random(H.shape[1]) < flip_rates) % 2).astype(np.uint8)
    peer = ldpc.BpDecoder(
        scipy.sparse.csr_matrix(H),
        error_channel=flip_rates.tolist(),
        max_iter=iterations,
        bp_method="product_sum",
    )
    peer.decode(syndrome)
    ours = mn.Decoder(H).decode(np.log((1 - flip_rates) / flip_rates), syndrome, iterations)
    np.testing.assert_allclose(ours.llr, peer.log_prob_ratios, rtol=1e-5, atol=1e-5)


# Frame error rates published by the AFF3CT project, each from about 100 errors.
@pytest.mark.parametrize(
    ("ebn0_db", "published"), [(1.0, 0.477), (1.5, 0.116), (2.0, 0.0172), (2.5, 0.000761)]
)
def test_wimax_matches_aff3ct(matrices, ebn0_db, published):
    code = mn.Code.from_checks(mn.read_matrix(matrices / "WIMAX_288_576.alist"))
    sigma = (2 * code.rate * 10 ** (ebn0_db / 10)) ** -0.5
    rates = mn.simulate(
        code, mn.Gaussian(sigma), frames=10**6, max_frame_errors=100, max_iterations=100
    )
    assert abs(np.log(rates.frame_error_rate / published)) < 3 * np.hypot(0.1, 0.1)


def test_a_code_remembers_the_bias_of_its_ensemble():
    code = mn.draw_code(mn.Ensemble.regular(*np.uint8([3, 6, 3]), bias=0.1), 1000, seed=0)
    assert mn.simulate(code, mn.BinarySymmetric(0.02), frames=8, seed=np.int64(3)).frame_errors == 0


@pytest.mark.parametrize("bias", [0.1, 0.9])
def test_a_failed_biased_frame_is_no_worse_than_its_prior(bias):
    code = mn.draw_code(mn.Ensemble.regular(2, 4, 2, bias), 1000, seed=0)
    rates = mn.simulate(code, mn.BinarySymmetric(0.25), frames=50, max_iterations=50)
    assert rates.bit_error_rate == pytest.approx(0.1, abs=0.01)


def test_an_argument_of_the_wrong_kind_says_where_to_get_the_right_one():
    with pytest.raises(mn.InputError, match="from_checks"):
        mn.simulate(HAMMING, mn.BinarySymmetric(0.1))
    with pytest.raises(mn.InputError, match="BinarySymmetric"):
        mn.simulate(REPETITION, 0.1)


@pytest.mark.parametrize("weights", [(2, 4, 2), (4, 8, 2)])
def test_mostly_ones_fare_as_well_as_mostly_zeros_beside_a_reserved_bit(weights):
    """Complementing every message bit only adds a fixed codeword, which no channel here minds."""
    code = mn.draw_code(mn.Ensemble.regular(*weights), 12, seed=0)
    zeros, ones = (
        mn.simulate(code, mn.BinarySymmetric(0.08), bias=bias, frames=4000, max_iterations=30)
        for bias in (0.1, 0.9)
    )
    assert zeros.frame_errors > 200
    assert abs(ones.frame_errors - zeros.frame_errors) < 4 * np.sqrt(2 * zeros.frame_errors)
