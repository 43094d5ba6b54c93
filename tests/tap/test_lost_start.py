"""Codes whose decoding starts from a stray row or two, which the channel may wipe out."""

import numpy as np
import pytest

import mncodes as mn

SENT_PAIRS = mn.Ensemble.irregular(
    rows={(1, 1, 1): 1, (5, 2, 3): 0.8, (6, 2, 3): 0.2},
    columns={(4, 1, True): 1, (4, 0, False): 0.55},
)
FEW_STARTING_ROWS = mn.Ensemble.irregular(rows={(1, 2): 0.003, (2, 2): 0.997}, columns=4)


@pytest.mark.parametrize("ensemble", [SENT_PAIRS, FEW_STARTING_ROWS])
def test_frames_far_below_the_spinodal_decode_though_the_start_is_erased(ensemble):
    code, rng = mn.draw_code(ensemble, 300, 0), np.random.default_rng(1)
    assert not code.anatomy.unstarted.size
    messages = rng.integers(0, 2, (40, code.message_bits))
    spins = 1 - 2.0 * code.encode(messages)
    llr = spins * np.where(rng.random(spins.shape) < 0.05, 0, np.inf)
    assert (mn.receive(code, llr).message == messages).all()
