"""The ferromagnet's stability limit, against closed forms, and what it does to the thresholds."""

import math
from functools import partial

import pytest
from scipy.optimize import brentq

import mncodes as mn
from mncodes import BinarySymmetric, Ensemble, Erasure, Gaussian
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.stability import stability_limit
from mncodes.transitions import thresholds as finder
from mncodes.transitions.by_grid import grid_estimate


def flip_rate_with_bhattacharyya(doubt):
    return (1 - math.sqrt(1 - doubt**2)) / 2


def by_edges(columns, rows):
    return Ensemble.gallager(*({w: s / w for w, s in side.items()} for side in (columns, rows)))


# A Gallager code is stable while λ₂·ρ′(1)·B < 1.
CONTINUOUS = [
    (Ensemble.regular(1, 2, 2), "bsc", flip_rate_with_bhattacharyya(1 / 3)),
    (Ensemble.gallager(2, 4), "awgn", (2 * math.log(3)) ** -0.5),
    (Ensemble.gallager(2, 4), "bec", 1 / 3),
    (by_edges({2: 0.5, 4: 0.5}, {6: 1}), "bec", 0.4),
    (
        by_edges({2: 0.38354, 3: 0.04237, 4: 0.57409}, {5: 0.24123, 6: 0.75877}),
        "awgn",
        (2 * math.log(0.38354 * (4 * 0.24123 + 5 * 0.75877))) ** -0.5,
    ),
    # Message bits pass doubt on too, damped by their prior's 0.6: B·(1 + 2·0.6) = 1.
    (Ensemble.regular(1, 2, 2, bias=0.1), "bsc", flip_rate_with_bhattacharyya(1 / 2.2)),
    # Of a message bit's three checks, one holds a bit of weight 1 and is only a prior: B·(1 + 2B).
    (Ensemble.irregular({(1, 2): 2, (1, 1): 1}, 3), "bsc", flip_rate_with_bhattacharyya(1 / 2)),
]


@pytest.mark.parametrize("method", ["grid", "monte_carlo"])
@pytest.mark.parametrize(("ensemble", "channel", "exact"), CONTINUOUS)
def test_a_continuous_transition_lies_at_the_stability_limit(ensemble, channel, exact, method):
    found = mn.thresholds(ensemble, channel, method)
    assert [found.spinodal, found.thermodynamic, found.stability] == pytest.approx([exact] * 3)
    assert {"continuous" in note for note in found.notes} == {True}


def test_a_spinodal_may_lie_well_below_the_limit():
    found = mn.thresholds(by_edges({2: 0.3, 3: 0.7}, {6: 1}), "bec")
    assert found.stability == pytest.approx(1 / (0.3 * 5))
    assert found.spinodal < found.thermodynamic < found.stability


@pytest.mark.parametrize("weights", [(2, 4, 2), (1, 3, 2), (3, 6, 3)])
@pytest.mark.parametrize("channel", [BinarySymmetric, Erasure, Gaussian])
def test_the_papers_codes_are_always_stable(weights, channel):
    assert stability_limit(Ensemble.regular(*weights), channel) is None


def test_the_limit_of_a_chain_is_where_a_small_perturbation_stops_shrinking():
    ensemble = Ensemble.coupled(1, 2, 2, sections=3, width=2)
    solver = GridSolver(ensemble, 8)

    def growth(erasure_rate):
        solver.start(Erasure(erasure_rate), known=1 - 1e-9)
        doubts = []
        for _ in range(60):
            solver.advance(1)
            doubts.append(solver.densities[solver.equations.scored, 0].sum())
        return doubts[-1] / doubts[-2] - 1

    assert stability_limit(ensemble, Erasure) == pytest.approx(brentq(growth, 0.3, 0.45), abs=1e-5)


@pytest.mark.parametrize("method", ["grid", "monte_carlo"])
def test_decoding_that_is_never_exact_is_said_to_be(method):
    with pytest.warns(UserWarning, match="never exact"):
        found = mn.thresholds(Ensemble.gallager({1: 0.02, 3: 0.98}, 6), "bec", method)
    assert (found.spinodal, found.thermodynamic, found.stability) == (0, 0, 0)


def test_a_search_that_hit_its_cap_says_so(monkeypatch):
    monkeypatch.setattr(finder, "grid_estimate", partial(grid_estimate, max_iterations=60))
    with pytest.warns(UserWarning, match="hit its cap"):
        found = mn.thresholds(Ensemble.regular(2, 4, 2), "bec")
    assert found.spinodal < 0.41
    assert "spinodal" in found.notes[0]


def test_a_grid_that_is_too_coarse_is_refined_or_said_to_be(monkeypatch):
    ensemble = Ensemble.gallager(3, 60)
    precise = mn.thresholds(ensemble)
    assert not precise.notes
    monkeypatch.setattr(finder, "_FINEST_WORK", 0)
    with pytest.warns(UserWarning, match="good only to about"):
        rough = mn.thresholds(ensemble, "awgn")
    assert rough.accuracy > 2e-4
