"""Chains whose noise bits are coupled too."""

import numpy as np
import pytest
import scipy.sparse
from erasure_oracle import ErasureRecursion, nullity

import mncodes as mn
from mncodes.codes.algebra.gf2 import core_rows
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.transitions.by_grid import grid_transition

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def chain(K=3, C=6, L=3, sections=8, width=4, bias=0.5):
    return mn.Ensemble.coupled(K, C, L, sections, width, bias, couple_noise=True)


@pytest.mark.parametrize(("L", "width", "tail"), [(3, 4, 10), (2, 2, 20), (4, 3, 8)])
def test_b_is_triangular_by_sections_and_needs_no_repair(L, width, tail):
    code = mn.draw_code(chain(L=L, width=width), 800, 0)
    B, rows = code.B.tocoo(), 2 * code.A.shape[1] // 8
    assert [code.rate, chain(L=L, width=width).rate] == pytest.approx([4 / (7 + width + tail)] * 2)
    ahead = B.row // rows - B.col // rows
    assert set(ahead) == set(range(width))
    assert np.array_equal(np.sort(B.row[ahead == 0]), np.sort(B.col[ahead == 0]))
    assert (core_rows(code.B), code.toggled_entries) == (0, 0)
    assert np.median(np.bincount(B.col)) == L
    message = np.random.default_rng(0).integers(0, 2, code.message_bits)
    assert not ((code.A @ message + code.B @ code.encode(message)) % 2).any()


def test_a_biased_message_starts_only_if_the_noise_is_coupled():
    # (3,6,3) with this bias has its spinodal at 0.137, and its thermodynamic transition at 0.219.
    def frame_errors(ensemble):
        code, channel = mn.draw_code(ensemble, 24_000, 0), mn.BinarySymmetric(0.205)
        rates = mn.simulate(code, channel, frames=3, max_iterations=100, schedule="layered")
        return rates.frame_errors

    assert frame_errors(chain(sections=12, bias=0.1)) == 0
    assert frame_errors(mn.Ensemble.coupled(3, 6, 3, 12, 4, 0.1)) == 3


@pytest.mark.slow
def test_a_long_chains_spinodal_is_the_uncoupled_thermodynamic_transition():
    ensemble = chain(1, 2, 3, sections=24, width=2)
    oracle = ErasureRecursion(ensemble)
    assert oracle.decodes(0.484) and not oracle.decodes(0.492)
    found = grid_transition(ensemble, mn.Erasure, "spinodal", 8, resolution=5e-4)
    assert found == pytest.approx(0.48815, abs=1e-3)


def test_the_tails_own_doubts_do_not_lower_the_thermodynamic_transition():
    ensemble = chain(1, 2, 3, sections=2, width=2)
    found, code = mn.thresholds(ensemble, "bec"), mn.draw_code(ensemble, 600, 0)
    rng = np.random.default_rng(0)
    assert nullity(code, found.thermodynamic - 0.02, rng) <= 2
    assert nullity(code, found.thermodynamic + 0.02, rng) > 20


def test_the_monte_carlo_solver_agrees():
    solver = MonteCarloSolver(chain(1, 2, 3, 16, 3), 4000, np.random.default_rng(0))
    assert solver.solve(mn.BinarySymmetric(0.092), 0).ferromagnetic
    assert not solver.solve(mn.BinarySymmetric(0.11), 0).ferromagnetic


def test_a_tail_that_is_too_short_for_the_noise_is_named(monkeypatch):
    monkeypatch.setattr("mncodes.ensemble.chains.tail", lambda L, width: 1)
    assert "tail is too short" in " ".join(mn.thresholds(chain(sections=3, width=2), "bec").notes)


def test_it_is_spelt_one_way_everywhere(run, run_json):
    entry = "--ensemble '{K: 3, C: 6, L: 3, sections: 8, width: 4, couple_noise: true}' -N 800"
    flags = run(f"export {entry} h.npz").partition("back with:")[2]
    assert (scipy.sparse.load_npz("h.npz") != mn.draw_code(chain(), 800, 0).H).nnz == 0
    noise = "--noise 0.02 --frames 5 --iterations 50"
    assert run_json(f"simulate {flags} {noise}") == run_json(f"simulate {entry} {noise}")
    assert "at least 2" in run(f"export {entry.replace('width: 4', 'width: 1')} x", status=2)
