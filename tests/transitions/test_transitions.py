from dataclasses import replace

import numpy as np
import pytest

from mncodes import BinarySymmetric, Ensemble, Erasure, Gaussian
from mncodes.basics.scoring import Score
from mncodes.saddle.closed_forms import paramagnetic_instability
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.branches import landmarks, paramagnet_limit, trace_branches
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.search import Method, bisect, locate, search


def toy_method(spinodal, crossing, ferromagnet_ends):
    def solve(channel, known):
        if channel.noise < (ferromagnet_ends if known else spinodal):
            return Score(1.0, np.sinh(channel.noise - crossing), True, 1, True)
        return Score(0.0, 0.0, False, 1, True)

    return Method(solve, blind=0, informed=1)


@pytest.mark.parametrize(("channel", "scale"), [(BinarySymmetric, 1), (Gaussian, 20)])
@pytest.mark.parametrize("points", [(0.05, 0.11, 0.4), (0.3, 0.301, 0.302), (0, 0.02, 0.5)])
def test_search_finds_both_transitions(channel, scale, points):
    spinodal, crossing, end = (scale * p for p in points)
    method = toy_method(spinodal, crossing, end)
    found = [locate(search(method, channel, t, 1e-6), t) for t in ("spinodal", "thermodynamic")]
    assert found == pytest.approx([spinodal or None, crossing], abs=1e-6)


@pytest.mark.parametrize("guess", [1e-9, 0.0499, 0.05, 0.3, 0.499])
def test_a_guess_changes_the_path_of_a_search_but_not_its_end(guess):
    method = toy_method(0.05, 0.11, 0.4)
    for transition in ("spinodal", "thermodynamic"):
        plain, guided = (
            locate(search(replace(method, guess=g), BinarySymmetric, transition, 1e-3), transition)
            for g in (None, guess)
        )
        assert guided == pytest.approx(plain, abs=1e-7)


def test_random_offsets_average_the_rounding_away():
    offsets = np.random.default_rng(0).random(400)
    found = [bisect(lambda p: p < 0.1234, 0.5, 0.02, offset) for offset in offsets]
    assert np.ptp(found) <= 0.02
    assert np.mean(found) == pytest.approx(0.1234, abs=1e-3)


@pytest.mark.parametrize(("C", "L"), [(3, 2), (4, 2), (20, 2), (4, 3)])
def test_p2_equals_its_closed_form(C, L):
    found = paramagnet_limit(Ensemble.regular(2, C, L), size=64)
    assert found == pytest.approx(paramagnetic_instability(C, L), abs=5e-5)


def test_branches_change_status_at_their_landmarks():
    ensemble = Ensemble.regular(2, 4, 2)
    marks = landmarks(ensemble, perturbation=0.1, size=32)
    assert sorted(marks, key=marks.get) == ["p_s", "p_3", "p_2", "p_1"]
    expected = [
        {"ferromagnetic": "dominant", "paramagnetic": "unstable"},
        {"ferromagnetic": "dominant", "paramagnetic": "unstable", "suboptimal": "metastable"},
        {"ferromagnetic": "metastable", "paramagnetic": "unstable", "suboptimal": "dominant"},
        {"ferromagnetic": "metastable", "paramagnetic": "dominant"},
        {"paramagnetic": "dominant"},
    ]
    rows = list(trace_branches(ensemble, marks, perturbation=0.1, size=64, steps=3))
    for p, statuses in zip(sorted({row["p"] for row in rows})[1::3], expected, strict=True):
        assert {row["branch"]: row["status"] for row in rows if row["p"] == p} == statuses


def test_k3_has_no_spinodal_and_a_stable_paramagnet():
    assert list(landmarks(Ensemble.regular(3, 6, 3), perturbation=0.01, size=16)) == ["p_c"]


@pytest.mark.parametrize("transition", ["spinodal", "thermodynamic"])
def test_a_cycle_code_fails_where_its_ferromagnet_turns_unstable(transition):
    found = grid_transition(Ensemble.regular(1, 2, 2), Erasure, transition, size=4)
    assert found == pytest.approx(1 / 3, abs=1e-4)


def test_sure_message_bits_do_not_hide_noise_bits_that_slip():
    # With C = 20 one iteration makes the message bits sure, whatever follows.
    solver = GridSolver(Ensemble.regular(2, 20, 2), 16)
    assert not solver.solve(BinarySymmetric(0.5), known=0.9).ferromagnetic
