import itertools
import math

import numpy as np
import pytest
from oracles import PUBLISHED

import mncodes as mn
from mncodes.formats.tables import read_table
from mncodes.questions.paper.exact_decoding.entropy import (
    entropy_after_erasures,
    entropy_after_flips,
)


def all_codewords(code):
    return code.encode(list(itertools.product((0, 1), repeat=code.message_bits)))


@pytest.mark.parametrize(("weights", "N"), [((3, 6, 3), 13), ((2, 4, 2), 8), ((1, 2, 3), 5)])
def test_both_entropies_equal_a_plain_sum_over_all_messages(weights, N):
    code, rng = mn.draw_code(mn.Ensemble.regular(*weights), N, seed=0), np.random.default_rng(1)
    words, M = all_codewords(code), code.codeword_bits
    for _ in range(5):
        erased = rng.random(M) < 0.6
        assert 2 ** entropy_after_erasures(code, erased) == (~words[:, ~erased].any(axis=1)).sum()

    order, p, expected = rng.permutation(M), 0.15, 0
    for flips in range(M + 1):
        received = np.isin(np.arange(M), order[:flips])
        likelihoods = np.where(words != received, p, 1 - p).prod(axis=1)
        chance = likelihoods[0] * math.comb(M, flips)
        expected -= chance * np.log2(likelihoods[0] / likelihoods.sum())
    assert entropy_after_flips(code, order, np.array([p])) == pytest.approx([expected], abs=3e-3)


def test_the_published_unstable_branch_folds_at_the_spinodal():
    rows = read_table(PUBLISHED / "tables" / "unstable_branch.csv")
    fold = rows.p.idxmin()
    assert rows.p[fold] == pytest.approx(0.09563, abs=2e-4)
    assert (rows.growth[: fold - 1] < 1).all() and (rows.growth[fold + 1 :] > 1).all()
    assert rows.p.iloc[-1] > 0.45


def test_the_published_entropy_is_negative_below_the_transition():
    """−0.024 nats for (2,4,2) at p = 0.104, by a separate density evolution."""
    rows = read_table(PUBLISHED / "tables" / "entropy.csv").query("branch == 'suboptimal'")
    assert np.interp(0.104, rows.p, rows.entropy) * np.log(2) == pytest.approx(-0.024, abs=1e-3)
