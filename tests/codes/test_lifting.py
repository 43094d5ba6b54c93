import numpy as np
import pytest

import mncodes as mn
from mncodes import Ensemble
from mncodes.codes.algebra import gf2
from mncodes.codes.algebra.blocks import BlockSystem
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.drawing import construction
from mncodes.formats import storage


@pytest.mark.parametrize("weights", [(3, 6, 3), (3, 4, 3), (2, 6, 4)])
def test_a_lifted_code_is_regular_and_encodes_as_elimination_would(weights, tmp_path):
    K, C, L = weights
    code = mn.draw_code(Ensemble.regular(*weights), 6000, seed=0, lifted=True)
    assert code.A.shape[1] == pytest.approx(6000, rel=1e-3)
    assert (set(code.A.sum(axis=1)), set(code.A.sum(axis=0))) == ({K}, {C})
    assert code.B.max() == 1
    assert np.count_nonzero(code.B.sum(axis=0) != L) == code.toggled_entries <= 16 * (L % 2 == 0)
    storage.save_codes(tmp_path / "codes.npz", [(0, code)])
    [(_, stored)] = storage.load_codes(tmp_path / "codes.npz")
    messages = np.random.default_rng(0).integers(0, 2, (3, code.message_bits), np.uint8)
    right = multiply(code.A, code.hidden_bits(messages))
    assert np.array_equal(
        stored.encode(messages), BlockSystem(code.B).solve(right, messages[:, :0])
    )
    assert stored._encoder._system._crossed


def test_lifting_leaves_codes_that_encode_quickly_as_they_are():
    plain, lifted = (
        mn.draw_code(Ensemble.regular(2, 4, 2), 8000, 0, flag) for flag in (False, True)
    )
    assert (plain.H != lifted.H).nnz == 0


def test_a_code_whose_core_is_too_large_is_lifted_unasked(monkeypatch):
    monkeypatch.setattr(gf2, "_MAX_CORE_BYTES", 100_000)
    code = mn.draw_code(Ensemble.regular(3, 6, 3, bias=0.1), 8000, seed=0)
    assert mn.simulate(code, mn.BinarySymmetric(0.1), frames=4).frame_errors == 0


def test_the_workflow_lifts_only_where_elimination_would_dominate():
    ensemble = Ensemble.regular(3, 20, 3)
    assert [construction.elimination_dominates(ensemble, N) for N in (10**4, 10**5)] == [
        False,
        True,
    ]
    assert construction.estimated_core(ensemble, 6000) == pytest.approx(
        gf2.core_rows(mn.draw_code(ensemble, 6000, seed=0).B), rel=0.1
    )
