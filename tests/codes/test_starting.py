"""Codes whose decoding does not start by itself."""

import numpy as np
import pytest
from oracles import gf2_rank
from scipy.sparse import csr_array

import mncodes as mn
from mncodes.codes.drawing import construction

FEW_STARTERS = mn.Ensemble.irregular({(1, 2): 0.01, (2, 2): 0.29, (3, 2): 0.7}, 5)
ACCIDENT_PRONE = {
    "few starters": (FEW_STARTERS, 100),
    "few pairs": (mn.Ensemble.irregular({(2, 2): 3, (3, 2): 8}, 8), 20),
    "weight 2": (mn.Ensemble.irregular({(1, 2): 1, (2, 2): 8}, {2: 8, 3: 1}), 60),
}


def is_solvable_without_noise(A):
    """Whether A has no mirror but the whole, and peeling needs at most one bit to be given."""
    if gf2_rank(A) < A.shape[1] - (not (A.sum(axis=1) % 2).any()):
        return False
    for given in range(A.shape[1]):
        unknown = np.arange(A.shape[1]) != given
        while (solved := A[A[:, unknown].sum(axis=1) == 1].any(axis=0) & unknown).any():
            unknown &= ~solved
        if not unknown.any():
            return True
    return False


@pytest.mark.parametrize("name", ACCIDENT_PRONE)
def test_a_draw_that_would_fail_without_noise_is_replaced(name):
    ensemble, N = ACCIDENT_PRONE[name]
    rng = np.random.default_rng(0)
    plain = [construction._draw_plainly(ensemble, N, rng) for _ in range(30)]
    assert any(code.anatomy.stuck.size for code in plain)
    for seed in range(30):
        code = mn.draw_code(ensemble, N, seed)
        assert is_solvable_without_noise(code.A.toarray()) and not code.anatomy.stuck.size


def test_a_code_starts_by_itself_if_its_ensemble_does():
    for seed in range(12):
        code = mn.draw_code(FEW_STARTERS, 200, seed)
        assert not code.anatomy.unstarted.size
        assert mn.simulate(code, mn.BinarySymmetric(0), frames=4).frame_errors == 0


def test_a_length_at_which_no_draw_works_is_refused():
    # So short a code has no row with K = 1, and too few with K = 2.
    with pytest.raises(mn.InputError, match="would stall even without noise"):
        mn.draw_code(FEW_STARTERS, 5, 0)


@pytest.mark.parametrize(
    "ensemble",
    [mn.Ensemble.regular(3, 6, 3), mn.Ensemble.protograph([[3, 0, 1, 1], [2, 1, 3, 0]], [0])],
)
def test_an_ensemble_that_never_starts_is_still_drawn(ensemble):
    assert mn.draw_code(ensemble, 100, 0).anatomy.stuck.size


@pytest.mark.parametrize(("guesses", "mirrors"), [(512, 64), (513, 0)])
def test_partial_mirrors_are_sought_up_to_512_guesses(guesses, mirrors):
    # Each row has two columns to itself, and so needs one guess. The last starts by itself.
    A = np.zeros((guesses + 1, 2 * guesses + 1), np.uint8)
    A[np.arange(A.shape[1]) // 2, np.arange(A.shape[1])] = 1
    code = mn.Code(csr_array(A), csr_array(np.eye(guesses + 1, dtype=np.uint8)))
    found = code.anatomy.mirrors_of("partial")
    assert len(found) == mirrors
    assert not any((A[:, bits].sum(axis=1) % 2).any() for bits in found)
