import math

import pytest

import mncodes as mn
from mncodes.basics.scoring import Score
from mncodes.transitions import slowing
from mncodes.transitions.bracket import Bracket
from mncodes.transitions.by_grid import grid_estimate
from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import Probe, verdicts_of

GALLAGER_3_6 = 0.4294398  # the least x/(1 − (1 − x)⁵)², on erasures


def checked(guess, wins_below, loses_above):
    def judge(p):
        if p < wins_below:
            return "wins"
        return "loses" if p > loses_above else "undecided"

    return Bracket(Estimate(guess, math.inf, False), {}, judge, 0.5, 1e-6).checked(1e-5)


def test_a_right_guess_is_kept_as_it_is():
    assert checked(0.200004, 0.2, 0.2) == (0.200004, pytest.approx(1e-5), False)


@pytest.mark.parametrize("guess", [0.01, 0.19998, 0.20002, 0.4])
def test_a_wrong_guess_is_replaced(guess):
    found = checked(guess, 0.2, 0.2)
    assert abs(found.p - 0.2) <= found.error <= 1e-6


@pytest.mark.parametrize("guess", [0.1, 0.2, 0.2005, 0.3])
def test_the_error_covers_all_that_the_cap_leaves_undecided(guess):
    found = checked(guess, 0.2, 0.201)
    assert found.capped
    assert max(found.p - 0.2, 0.201 - found.p) <= found.error < 0.004


def test_a_wrong_prediction_does_not_reach_the_result(monkeypatch):
    monkeypatch.setattr(slowing, "_predicted_spinodal", lambda quieter, noisier: 0.42)
    found = mn.thresholds(mn.Ensemble.gallager(3, 6), "bec")
    assert found.spinodal == pytest.approx(GALLAGER_3_6, abs=3e-5)
    assert (found.accuracy, found.notes) == (3e-5, ())


def test_too_few_iterations_widen_the_error():
    found = grid_estimate(
        mn.Ensemble.gallager(3, 6), mn.Erasure, "spinodal", [2], max_iterations=100, accuracy=3e-5
    )
    assert found.capped
    assert 3e-5 < abs(found.p - GALLAGER_3_6) <= found.error < 0.02


def test_a_free_energy_that_was_cut_short_decides_nothing():
    ferromagnet, stuck = Score(1, -1, True, 9, True), Score(0, 0, False, 9, True)
    cut_short = Score(0, 0, False, 9, False)
    reached = {0.1: (stuck, ferromagnet), 0.2: (cut_short, ferromagnet)}
    reached |= {0.3: (stuck, cut_short), 0.4: (cut_short, stuck)}
    probes = [Probe(p, bool(i), pair[i]) for p, pair in reached.items() for i in (0, 1)]
    expected = {0.1: "wins", 0.2: "undecided", 0.3: "undecided", 0.4: "loses"}
    assert verdicts_of(probes, "thermodynamic") == expected
