"""A code decodes as its theory says: no guess, and no default cap, loses its frames."""

import numpy as np
import pytest
import scipy.sparse

import mncodes as mn

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

MOSTLY_ODD_ROWS = {(2, 2): 3, (3, 2): 8}


def sent(code, channel, frames, seed=0):
    messages = np.random.default_rng(seed).integers(0, 2, (frames, code.message_bits))
    return messages, channel.transmit(code.encode(messages), seed)


@pytest.mark.parametrize("N", [100, 102, 160])
def test_no_message_is_at_right_angles_to_the_nudge(N):
    code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), N, 0, construction="peg")
    # With a cap, so that belief propagation has to do it alone.
    assert mn.simulate(code, mn.Erasure(0), frames=1000, max_iterations=200).frame_errors == 0


@pytest.mark.parametrize(
    ("starters", "bias", "channel"),
    [(0, 0.5, "bsc"), (0, 0.5, "bec"), (0, 0.499, "bec"), (0.01, 0.5, "bsc")],
)
def test_a_guess_that_goes_astray_is_tried_again(starters, bias, channel):
    rows = MOSTLY_ODD_ROWS | {(1, 2): starters}
    spinodal = mn.thresholds(mn.Ensemble.irregular(MOSTLY_ODD_ROWS, 8), channel).spinodal
    code = mn.draw_code(mn.Ensemble.irregular(rows, 8, bias=bias), 2000, 0)
    below = {"bsc": mn.BinarySymmetric, "bec": mn.Erasure}[channel](0.6 * spinodal)
    rates = mn.simulate(code, below, frames=16)
    assert (rates.frame_errors, rates.notes) == (0, ())


def test_a_frame_has_the_same_attempts_alone_and_in_a_batch():
    code = mn.draw_code(mn.Ensemble.irregular(MOSTLY_ODD_ROWS, 8), 200, 0)
    _, llr = sent(code, mn.BinarySymmetric(0.07), 24)
    batch = mn.receive(code, llr)
    assert 0 < batch.converged.sum() < 24
    for frame, row in enumerate(llr):
        alone = mn.receive(code, row)
        assert alone.iterations == batch.iterations[frame]
        assert np.array_equal(alone.message, batch.message[frame])


def test_a_stated_cap_bounds_the_attempts_too():
    hopeless = mn.BinarySymmetric(0.2)
    for rows, most in ((MOSTLY_ODD_ROWS, 5 * 50), ({(2, 2): 3, (4, 2): 3}, 50)):
        code = mn.draw_code(mn.Ensemble.irregular(rows, 8), 300, 0)
        assert (
            mn.receive(code, sent(code, hopeless, 8)[1], max_iterations=50).iterations.max() <= most
        )


def test_a_pin_does_not_choose_between_two_messages_that_erasures_leave():
    code = mn.Code.from_checks([[1, 1, 0], [0, 1, 1]], punctured=[2])
    assert not mn.receive(code, [0, 0]).converged


def test_a_short_code_that_stalls_loses_nothing_without_noise():
    code = mn.draw_code(mn.Ensemble.regular(3, 6, 3, bias=0.2), 60, 0)
    clean = mn.BinarySymmetric(0)
    assert mn.simulate(code, clean, frames=200, max_iterations=1000).frame_errors > 0
    assert mn.simulate(code, clean, frames=200).frame_errors == 0


def test_certain_bits_that_fit_no_message_are_not_reported_as_decoded():
    code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), 60, 0)
    _, [llr] = sent(code, mn.BinarySymmetric(0), 1)
    llr[7] *= -1
    assert not mn.receive(code, llr).converged


@pytest.mark.parametrize("frames", [1, 20])
def test_only_a_stated_cap_stops_a_frame_that_makes_progress(frames):
    """In a repetition code, what is known of the first bit moves on by one bit an iteration."""
    H = scipy.sparse.eye_array(1499, 1500) + scipy.sparse.eye_array(1499, 1500, k=1)
    code, llr = mn.Code.from_checks(H), np.zeros((frames, 1500))
    llr[:, 0] = -5
    found = mn.receive(code, llr)
    assert found.converged.all()
    assert found.message.all()
    assert (found.iterations == 1499).all()
    capped = mn.receive(code, llr, max_iterations=1200)
    assert not capped.converged.any()
    assert (capped.iterations == 1200).all()


@pytest.mark.parametrize("channel", [mn.BinarySymmetric(0.12), mn.Erasure(0.7), mn.Gaussian(1.1)])
def test_a_frame_that_is_stuck_ends_soon_after_the_usual_iterations(channel):
    code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), 500, 0)
    assert 900 < mn.simulate(code, channel, frames=32).mean_iterations < 1300


def test_a_repeated_check_is_heard_once():
    code = mn.draw_code(mn.Ensemble.gallager(3, 6), 300, 0)
    repeated = mn.Code.from_checks(scipy.sparse.vstack([code.H, code.H[:150], code.H[:150]]))
    _, llr = sent(code, mn.BinarySymmetric(0.05), 30)
    plain, found = (mn.receive(own, llr) for own in (code, repeated))
    assert np.array_equal(found.iterations, plain.iterations)
