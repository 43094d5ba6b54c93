"""Ensembles in which no check has exactly one punctured bit."""

import pytest
from scipy.optimize import brentq

import mncodes as mn
from mncodes.ensemble.spelling import ensemble_in
from mncodes.saddle.faint import run_blind
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.by_grid import grid_transition, search_grids
from mncodes.transitions.search import locate, rests_on_cap

PARAMAGNET = mn.Ensemble.protograph([[3, 2, 1, 0, 1], [2, 0, 2, 0, 1], [2, 1, 1, 2, 3]], [0])
# Its two checks with two punctured bits pass on q³ and q⁷ of a faint start, where q = ⟨y²⟩.
Q = brentq(lambda q: (1 - q**3) * (1 - q**7) - 4 * q**10, 0, 1)

# Some bits become known while others stay blank, and the first iteration all but ends the start.
PARTLY_BLANK = ensemble_in(
    {
        "irregular": {
            "rows": [
                {"K": 1, "L": 1, "sent": 1, "share": 1},
                {"K": 5, "L": 2, "sent": 3, "share": 0.8},
                {"K": 6, "L": 2, "sent": 3, "share": 0.2},
            ],
            "columns": [
                {"weight": 4, "unsure": 1, "sent": True, "share": 1},
                {"weight": 4, "unsure": 0, "sent": False, "share": 0.55},
            ],
        }
    }
)


def by_waiting(ensemble, p):
    """Whether plain iteration decodes on erasures, with no test for rest."""
    solver = GridSolver(ensemble, 2)
    solver.start(mn.Erasure(p), 1e-6)
    return solver.advance(10**6)[1]


def test_the_spinodal_is_where_the_paramagnet_turns_stable():
    found = mn.thresholds(PARAMAGNET, "bec")
    assert found.spinodal == pytest.approx(1 - Q, abs=1e-6)
    assert (found.accuracy, found.notes) == (3e-5, ())


def test_the_same_holds_on_flips():
    found = grid_transition(PARAMAGNET, mn.BinarySymmetric, "spinodal", 64)
    assert found == pytest.approx((1 - Q**0.5) / 2, abs=3e-5)


@pytest.mark.parametrize("step", [-1e-7, 1e-7])
def test_the_size_of_the_start_does_not_decide(step):
    solver = GridSolver(PARAMAGNET, 2)
    _, decoded, at_rest = run_blind(solver, mn.Erasure(1 - Q + step), 10**5, 1e-8)
    assert decoded if step < 0 else at_rest and not decoded


@pytest.mark.slow
def test_a_start_that_first_fades_is_not_at_rest():
    p = mn.thresholds(PARTLY_BLANK, "bec").spinodal
    assert [by_waiting(PARTLY_BLANK, p + step) for step in (-3e-5, 3e-5)] == [True, False]


@pytest.mark.parametrize(("ensemble", "expected"), [(PARAMAGNET, 1 - Q), (PARTLY_BLANK, 0.144468)])
def test_a_studys_search_finds_the_same(ensemble, expected):
    [(_, probes)] = search_grids(ensemble, mn.Erasure, "spinodal", [2], 4e-6, 10**5)
    assert locate(probes, "spinodal") == pytest.approx(expected, abs=4e-6)
    assert not rests_on_cap(probes, "spinodal")


def test_a_start_that_is_marginal_without_noise_has_no_spinodal_and_needs_no_note():
    found = mn.thresholds(mn.Ensemble.protograph([[2, 1, 2], [3, 2, 2]], [0]), "bec")
    assert (found.spinodal, found.notes) == (None, ())


def test_monte_carlo_gives_no_spinodal_where_it_loses_a_faint_start(monkeypatch):
    monkeypatch.setattr("mncodes.transitions.thresholds._SAMPLES", 2000)
    with pytest.warns(UserWarning) as caught:
        found = mn.thresholds(PARTLY_BLANK, "bec", "monte_carlo")
    assert (found.spinodal, found.unknown) == (None, ("spinodal",))
    assert any("faint start" in str(warning.message) for warning in caught)
