"""What is counted is what a receiver delivers, in arrays that can be computed with."""

import pickle
import subprocess
import sys

import numpy as np
import pytest

import mncodes as mn

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

ENSEMBLES = [
    mn.Ensemble.regular(2, 4, 2),
    mn.Ensemble.regular(3, 6, 3),
    mn.Ensemble.gallager(3, 6),
    mn.Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], [4]),
]
CODE = mn.draw_code(ENSEMBLES[0], 200, 0)


@pytest.mark.parametrize("ensemble", ENSEMBLES, ids=repr)
@pytest.mark.parametrize("channel", [mn.BinarySymmetric(0.2), mn.Gaussian(1.3)], ids=repr)
def test_the_bit_error_rate_is_that_of_receive(ensemble, channel):
    code = mn.draw_code(ensemble, 200, 0)
    messages = np.random.default_rng(0).integers(0, 2, (200, code.message_bits))
    llr = channel.transmit(code.encode(messages), 1)
    shares = (mn.receive(code, llr, max_iterations=30).message != messages).mean(axis=1)
    rates = mn.simulate(code, channel, frames=200, max_iterations=30)
    five_errors = 5 * np.sqrt(2 * shares.var() / 200)
    assert rates.message_bit_error_rate == pytest.approx(shares.mean(), abs=five_errors)


def test_on_erasures_a_bit_that_stays_unknown_is_an_error():
    assert mn.simulate(CODE, mn.Erasure(1), frames=5, max_iterations=5).bit_error_rate == 1


@pytest.mark.parametrize("ensemble", ENSEMBLES, ids=repr)
@pytest.mark.parametrize("frames", [(), (3,)])
def test_every_array_of_bits_is_signed(ensemble, frames):
    code = mn.draw_code(ensemble, 60, 0)
    message = np.ones((*frames, code.message_bits), np.uint8)
    word, everything = code.encode(message), code.all_bits(message)
    arrays = [
        *(word, everything, code.hidden_bits(message)),
        *(code.message_in(everything.astype(bool)), code.unmirrored(everything.tolist())),
        mn.receive(code, 1 - 2 * word, max_iterations=5).message,
        mn.Decoder(code.H).decode(1 - 2 * everything).bits,
    ]
    assert {array.dtype for array in arrays} == {np.dtype(np.int8)}


def test_signals_from_whole_numbers_return_the_message():
    rng = np.random.default_rng(0)
    message = rng.integers(0, 2, CODE.message_bits)
    received = 1 - 2 * CODE.encode(message) + rng.normal(0, 0.5, CODE.codeword_bits)
    assert np.array_equal(mn.receive(CODE, 8 * received).message, message)


def test_eb_n0_counts_the_bits_that_a_frame_carries(run_json):
    found = run_json("simulate -K 2 -C 4 -L 2 -N 100 --ebn0 3 --frames 1")
    assert (found["rate"], found["information_rate"]) == (0.5, 99 / 200)
    assert found["noise"] == pytest.approx((2 * 99 / 200 * 10**0.3) ** -0.5)


class Faint(mn.BinarySymmetric):
    def transmit(self, codeword, seed, fixed_weight=False):
        return super().transmit(codeword, seed, fixed_weight) / 4


class FaintWithin(mn.BinarySymmetric):
    def llr_of_zero(self, quantiles):
        return super().llr_of_zero(quantiles) / 4


@pytest.mark.parametrize(
    ("kind", "lost"), [(mn.BinarySymmetric, 0), (Faint, 10), (FaintWithin, 10)]
)
def test_a_subclass_of_a_channel_is_honoured(kind, lost):
    assert mn.simulate(CODE, kind(0.03), frames=10, max_iterations=100).frame_errors == lost


def test_a_channel_may_change_the_words_that_it_is_given():
    class InPlace(mn.Gaussian):
        def transmit(self, codeword, seed):
            codeword *= -2
            return 9.0 * (codeword + 1)

    assert mn.simulate(mn.draw_code(ENSEMBLES[2], 100, 0), InPlace(1), frames=5).frame_errors == 0


def test_a_bias_without_punctured_bits_is_refused_by_a_study_as_by_the_command(run, tmp_path):
    from mncodes.questions.user.error_rates.measure import send

    run("export --gallager 3 6 -N 50 g.alist")
    refusal = run("simulate --matrix g.alist --bias 0.1 --noise 0.01", status=2)
    point = {"source": {"file": "g.alist", "bias": 0.1, "channel": "bsc"}, "noise": 0.01}
    with pytest.raises(mn.InputError) as error:
        send(point, [], range(1), 0, 1, "auto", "flooding")
    assert str(error.value) in refusal


@pytest.mark.parametrize("kind", [mn.BinarySymmetric, mn.Erasure, mn.Gaussian])
def test_a_narrow_type_of_number_means_its_value(kind):
    code = mn.draw_code(mn.Ensemble.regular(3, 6, 3, bias=np.float16(0.125)), 100, 0)
    narrow, wide = (
        mn.simulate(code, kind(number(0.25)), frames=9, max_iterations=9, bias=number(0.125))
        for number in (np.float16, float)
    )
    assert narrow == wide == mn.simulate(code, kind(0.25), frames=9, max_iterations=9)


def test_masked_entries_are_refused():
    llr = np.ma.array([1.0, -9.0], mask=[0, 1])
    for call in (
        lambda: mn.Decoder([[1, 1]]).decode(llr),
        lambda: mn.Decoder([[1, 1]]).decode([llr, llr]),
        lambda: mn.receive(mn.Code.from_checks([[1, 1]]), llr),
        lambda: mn.Decoder(np.ma.array([[1, 1]], mask=[[0, 1]])),
    ):
        with pytest.raises(mn.InputError, match="masked"):
            call()
    assert mn.Decoder([[1, 1]]).decode(np.ma.array([1.0, -9.0])).bits.all()


@pytest.mark.parametrize("name", ["encode", "all_bits", "hidden_bits", "message_in", "unmirrored"])
@pytest.mark.parametrize("length", [198, 601])
def test_bits_of_the_wrong_length_are_refused(name, length):
    with pytest.raises(mn.InputError, match="must have shape"):
        getattr(CODE, name)(np.zeros(length, np.int8))


@pytest.mark.parametrize("schedule", ["flooding", "layered"])
def test_public_objects_can_be_pickled_after_use(schedule):
    def copied(value):
        return pickle.loads(pickle.dumps(value))

    code, channel = mn.draw_code(ENSEMBLES[3], 100, 0), mn.Gaussian(0.7)
    message, decoder = np.ones(code.message_bits), mn.Decoder(code.H, schedule)
    llr = 2.0 - 4 * code.all_bits(message)
    results = [
        *(decoder.decode(llr), decoder.relax(llr), mn.receive(code, llr[50:])),
        *(mn.simulate(code, channel, frames=2), mn.thresholds(ENSEMBLES[2], "bec")),
        *(channel, ENSEMBLES[3], mn.InputError("why")),
    ]
    assert [repr(copied(result)) for result in results] == list(map(repr, results))
    assert np.array_equal(copied(decoder).decode([llr] * 20).llr, decoder.decode([llr] * 20).llr)
    assert np.array_equal(copied(code).encode(message), code.encode(message))


@pytest.mark.slow
def test_a_closed_pipe_ends_the_command_quietly():
    command = [sys.executable, "-m", "mncodes", "threshold", "--gallager", "3", "6", "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.close()
        complaints = process.stderr.read().decode()
    assert process.returncode == 0
    assert "pipe" not in complaints.lower()
