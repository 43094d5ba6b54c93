"""Codes whose decoding does not start by itself."""

import numpy as np
import pytest
from scipy.sparse import csr_array

import mncodes as mn


def test_a_stalling_code_with_few_starting_rows_is_still_drawn():
    rows = {(1, 2): 0.01, (2, 2): 0.29, (3, 2): 0.7}
    mean_K = sum(K * share for (K, _), share in rows.items())
    # Density evolution without noise: at infinite length, every message bit is found.
    unknown = 1.0
    for _ in range(200):
        speaks = sum(K * share * (1 - unknown) ** (K - 1) for (K, _), share in rows.items())
        unknown = (1 - speaks / mean_K) ** 4
    assert unknown < 1e-12
    code = mn.draw_code(mn.Ensemble.irregular(rows, {(5, 0): 1}), 200, seed=1)
    assert code.anatomy.unstarted.size > 100


@pytest.mark.parametrize(("guesses", "mirrors"), [(512, 64), (513, 0)])
def test_partial_mirrors_are_sought_up_to_512_guesses(guesses, mirrors):
    # Each row has two columns to itself, and so needs one guess. The last starts by itself.
    A = np.zeros((guesses + 1, 2 * guesses + 1), np.uint8)
    A[np.arange(A.shape[1]) // 2, np.arange(A.shape[1])] = 1
    code = mn.Code(csr_array(A), csr_array(np.eye(guesses + 1, dtype=np.uint8)))
    found = code.anatomy.mirrors_of("partial")
    assert len(found) == mirrors
    assert not any((A[:, bits].sum(axis=1) % 2).any() for bits in found)
