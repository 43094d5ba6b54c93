import numpy as np
import pytest

import mncodes as mn
from mncodes.ensemble.peeling import share_left_by_peeling

OWN = (1, 1, 1)


@pytest.mark.slow
def test_a_code_that_starts_from_pairs_is_drawn_and_decodes():
    pairs = mn.Ensemble.irregular(
        {OWN: 1, (5, 2, 3): 0.8, (6, 2, 3): 0.2}, {(4, 1, True): 1, (4, 0, False): 0.55}
    )
    # Peeling gives the sent bits, and no other.
    assert share_left_by_peeling(pairs) == pytest.approx(0.55 / 1.55)
    code = mn.draw_code(pairs, 155, seed=0)
    assert code.anatomy.unstarted.size == 55
    messages = np.random.default_rng(0).integers(0, 2, (10, code.message_bits))
    llr = mn.Erasure(0.02).transmit(code.encode(messages), seed=0)
    assert np.array_equal(mn.receive(code, llr).message, messages)


@pytest.mark.parametrize(("C", "left"), [(2, 0.5), (3, 0)])
def test_a_guess_grows_only_where_pairs_more_than_keep_it_up(C, left):
    # The pairs appear once the sent bits are known. With C = 2 they form mere rings.
    rows = {OWN: 1, (4, 2, 2): C / 2}
    ensemble = mn.Ensemble.irregular(rows, {(C + 1, 1, True): 1, (C, 0, False): 1})
    assert share_left_by_peeling(ensemble) == pytest.approx(0.5)
    assert share_left_by_peeling(ensemble, with_guesses=True) == pytest.approx(left, abs=1e-5)


@pytest.mark.parametrize("starters", [0.1, 0.3, 0.6])
def test_peeling_is_the_scalar_recursion(starters):
    ensemble = mn.Ensemble.irregular({(1, 2): starters, (3, 2): 1 - starters}, 3)
    in_starters, from_check = starters / (starters + 3 * (1 - starters)), 1
    for _ in range(5000):
        from_check = (1 - in_starters) * (1 - (1 - from_check**2) ** 2)
    assert share_left_by_peeling(ensemble) == pytest.approx(from_check**3, abs=1e-6)
