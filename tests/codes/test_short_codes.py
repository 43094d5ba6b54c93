"""Drawing the ensembles that say which bits are sent."""

from dataclasses import replace

import numpy as np
import pytest

import mncodes as mn

OWN = (1, 1, 1)
MOSTLY_SENT = mn.Ensemble.irregular(
    {OWN: 0.9, (4, 1, 3): 0.6, (7, 2, 6): 0.5}, {(6, 3, True): 0.6, (7, 3, True): 0.3, (11, 6): 0.1}
)
HIGH_RATE = mn.Ensemble.irregular({OWN: 0.9, (27, 2, 27): 0.1}, {(4, 1, True): 1})


def untreated(ensemble, N):
    return mn.draw_code(replace(ensemble, opens_cycles=False), N, 0)


def four_cycles(code):
    H = code.H.astype(int)
    shared = np.triu((H.T @ H).toarray(), 1)
    return int((shared * (shared - 1) // 2).sum())


def lightest_of_one_or_two(code):
    words = np.vstack([code.encode(np.eye(code.message_bits)), np.zeros(code.codeword_bits)])
    weights = words.sum(axis=1)
    distances = weights[:, None] + weights - 2 * words @ words.T
    return distances[np.triu_indices(len(words), 1)].min()


def test_cycles_open_and_every_row_and_column_keeps_its_kind():
    code, plain = mn.draw_code(MOSTLY_SENT, 500, 0), untreated(MOSTLY_SENT, 500)
    assert four_cycles(code) < four_cycles(plain) / 4
    A = code.A.toarray()
    assert A.max() == 1 and (A[:450, :450].sum(axis=0) == 1).all()
    assert A.sum(axis=0).tolist() == [6] * 300 + [7] * 150 + [11] * 50
    assert A.sum(axis=1).tolist() == [1] * 450 + [4] * 300 + [7] * 250
    assert A[:, 450:].sum(axis=1).tolist() == [0] * 450 + [1] * 550


@pytest.mark.parametrize(("ensemble", "N", "least"), [(MOSTLY_SENT, 250, 14), (HIGH_RATE, 900, 4)])
def test_light_codewords_go(ensemble, N, least):
    lightest = [
        lightest_of_one_or_two(c) for c in (mn.draw_code(ensemble, N, 0), untreated(ensemble, N))
    ]
    assert lightest[0] >= least > lightest[1]


@pytest.mark.parametrize("N", [203, 331, 777])
def test_columns_keep_their_weight_where_shares_do_not_divide(N):
    assert set(mn.draw_code(HIGH_RATE, N, 0).A.sum(axis=0)) == {4}


def test_the_threshold_is_that_of_the_same_code_as_a_protograph():
    own = mn.thresholds(mn.Ensemble.irregular({OWN: 1, (3, 2, 3): 1}, {(4, 1, True): 1}), "bec")
    other = mn.thresholds(mn.Ensemble.protograph([[3, 2]]), "bec")
    assert own.spinodal == pytest.approx(other.spinodal, abs=1e-4)


@pytest.mark.parametrize("construction", ["random", "peg"])
def test_light_codewords_go_and_bring_few_cycles_back(construction):
    code = mn.draw_code(MOSTLY_SENT, 200, 0, construction=construction)
    assert lightest_of_one_or_two(code) >= 14
    assert four_cycles(code) < four_cycles(untreated(MOSTLY_SENT, 200)) / 4


@pytest.mark.parametrize("construction", ["random", "peg"])
@pytest.mark.parametrize(("seed", "light", "heavy"), [(0, 6, 36), (1, 8, 28)])
def test_light_bits_are_not_sorted_into_heavy_rows(construction, seed, light, heavy):
    """In the ensemble, every row takes a fair sample of the ones."""
    each = 4.5 / (light + heavy)
    rows = {OWN: 1, (light, 2, light): each, (heavy, 2, heavy): each}
    ensemble = mn.Ensemble.irregular(rows, {(4, 1, True): 0.9, (19, 1, True): 0.1})
    A = mn.draw_code(ensemble, 600, seed, construction=construction).A.toarray()
    in_light_rows = A[A.sum(axis=1) == light].sum(axis=0)
    share = in_light_rows[A.sum(axis=0) == 19].sum() / in_light_rows.sum()
    assert share == pytest.approx(0.4, abs=3.5 * np.sqrt(0.4 * 0.6 / in_light_rows.sum()))


def test_a_code_of_unlike_rows_decodes_near_its_spinodal():
    rows = {OWN: 0.75, (14, 2, 14): 0.062142, (16, 2, 16): 0.163187, (38, 2, 38): 0.024671}
    columns = {4: 0.787911, 11: 0.028652, 13: 0.122273, 30: 0.061165}
    ensemble = mn.Ensemble.irregular(rows, {(C, 1, True): share for C, share in columns.items()})
    # The spinodal is 0.239. A code whose rows are sorted by weight loses a third of these frames.
    rates = mn.simulate(mn.draw_code(ensemble, 2571, 0), mn.Erasure(0.21), max_iterations=100)
    assert rates.frame_errors <= 8


@pytest.mark.parametrize(
    ("rows", "columns", "cause"),
    [
        ({OWN: 1, (3, 2, 2): 1}, {(4, 1, True): 1}, "disagree on the ones of columns that are not"),
        ({OWN: 1, (3, 3, 3): 1}, {(4, 1, True): 1}, "L must be at most 2"),
        ({OWN: 1, (3, 2, 4): 1}, {(4, 1, True): 1}, "sent must be at most 3"),
        ({OWN: 1, (3, 2, 3): 1}, {(4, 0, True): 1}, "counts its own row"),
        ({OWN: 1, (3, 2, 3): 1}, 4, "must give its unsure ones"),
        ({(3, 2): 1, (3, 2, 0): 1}, {(4, 0): 1}, "listed twice"),
    ],
)
def test_a_bad_ensemble_names_its_fault(rows, columns, cause):
    with pytest.raises(mn.InputError, match=cause):
        mn.Ensemble.irregular(rows, columns)
