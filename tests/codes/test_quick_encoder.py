"""Finding out whether a code is quick to encode, before or after it has encoded."""

import numpy as np
import pytest

import mncodes as mn
from mncodes.codes.algebra import gf2
from mncodes.codes.code import is_quick_to_encode

H = mn.draw_code(mn.Ensemble.gallager(3, 6), 300, 0).H


def encode_ones(code):
    return code.encode(np.ones(code.message_bits, int))


@pytest.fixture
def peeled(monkeypatch):
    """The shape of each matrix that is peeled."""
    shapes, peel = [], gf2.peel

    def recorded(matrix):
        shapes.append(matrix.shape)
        return peel(matrix)

    monkeypatch.setattr(gf2, "peel", recorded)
    return shapes


@pytest.mark.parametrize("systematic", [False, True])
@pytest.mark.parametrize("punctured", [0, 20, 300])
def test_being_quick_does_not_depend_on_having_encoded(systematic, punctured, monkeypatch):
    answers = set()
    for slow_core in (0, 3, 10, 20, 40, 300):
        monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", slow_core)
        fresh, used = (
            mn.Code.from_checks(H, range(600 - punctured, 600), systematic) for _ in range(2)
        )
        codeword = encode_ones(used)
        assert is_quick_to_encode(fresh) == is_quick_to_encode(used)
        assert np.array_equal(encode_ones(fresh), codeword)
        answers.add(is_quick_to_encode(fresh))
    assert answers == {False, True}


def test_a_slow_encoder_peels_once(peeled, monkeypatch):
    monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", 0)
    code = mn.Code.from_checks(H)
    encode_ones(code)
    assert not is_quick_to_encode(code)
    assert peeled == [H.shape]


def test_the_encoder_that_proved_quick_is_kept(peeled):
    code = mn.Code.from_checks(H)
    assert is_quick_to_encode(code)
    encode_ones(code)
    assert peeled == [H.shape]
