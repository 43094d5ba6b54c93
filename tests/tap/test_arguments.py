import math
import warnings

import numpy as np
import pytest

import mncodes as mn

H = [[1, 1, 1, 0], [0, 1, 1, 1]]
BITS = np.array([1, 0, 1, 1], np.uint8)
CALLS = {
    "receive": lambda llr: mn.receive(mn.Code.from_checks(H), llr),
    "decode": lambda llr: mn.Decoder(H).decode(llr),
    "batch": lambda llr: mn.Decoder(H).decode([llr, llr]),
    "relax": lambda llr: mn.Decoder(H).relax(llr),
    "trajectory": lambda llr: mn.Decoder(H).trajectory(llr),
    "start": lambda llr: mn.Decoder(H).relax([2, 2, 2, 2], start=llr),
}


@pytest.mark.parametrize("call", CALLS)
@pytest.mark.parametrize("llr", [1 - 2 * BITS, BITS, BITS > 0, BITS.astype(int), BITS * 1.0])
def test_bits_and_wrapped_signs_get_one_warning_at_the_callers_line(call, llr):
    with pytest.warns(UserWarning, match="no bit reads as 1") as caught:
        CALLS[call](llr)
    assert [warning.filename for warning in caught] == [__file__]


def test_honest_llrs_get_none():
    with warnings.catch_warnings(action="error"):
        for call in CALLS.values():
            for llr in (1 - 2.0 * BITS, [1, 1, 1, 1], [0, 0, 0, 0], [0, 1, -1, 1], [0, 1, 2, 1]):
                call(llr)
        mn.Decoder(H).decode([0, 1, 1, 1], syndrome=[1, 0])
        mn.receive(mn.Code.from_checks(H, punctured=[0]), [1, 1, 1])


@pytest.mark.parametrize("frames", [(), (0,), (1,), (3,)])
def test_shapes_follow_the_input(frames):
    prior, syndrome = np.array([1.0, 3, 3, 3]), np.array([1, 0])
    priors, syndromes = np.tile(prior, (*frames, 1)), np.tile(syndrome, (*frames, 1))
    for given in [(prior, syndromes), (priors, syndrome), (priors, syndromes)]:
        found = mn.Decoder(H).decode(*given)
        assert np.array_equal(found.bits, np.tile([1, 0, 0, 0], (*frames, 1)))
        assert found.llr.shape == (*frames, 4)
        assert np.shape(found.iterations) == np.shape(found.converged) == frames
    found = mn.receive(mn.Code.from_checks(H), priors)
    assert (found.message.shape, np.shape(found.converged)) == ((*frames, 2), frames)


@pytest.mark.parametrize("name", ["tolerance", "patience"])
@pytest.mark.parametrize("value", [math.nan, -1, "1", None, True, [1]])
def test_relax_refuses_a_bad_stopping_rule(name, value):
    with pytest.raises(mn.InputError, match=f"{name} must be a number of 0 or more"):
        mn.Decoder(H).relax([2, 2, 2, 2], **{name: value})


def test_other_bad_arguments_are_refused_at_once():
    decoder = mn.Decoder(H)
    with pytest.raises(mn.InputError, match="early_stop"):
        decoder.decode([2, 2, 2, 2], early_stop="no")
    with pytest.raises(mn.InputError, match="shape"):
        decoder.trajectory([2, 2])
    with pytest.raises(mn.InputError, match="only decode takes a batch"):
        decoder.relax([2, 2, 2, 2], [[1, 0], [0, 1]])
    in_a_row, plain = (decoder.relax([2, 2, 2, 2], z) for z in ([[1, 0]], [1, 0]))
    assert in_a_row.llr.tolist() == plain.llr.tolist()
