"""The paper in one file, against closed forms; and the tuned code against it."""

import ast
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from oracles import THRESHOLDS

from mncodes import BinarySymmetric, Decoder, Ensemble, reference
from mncodes.reference import Model, Populations
from mncodes.saddle.closed_forms import ferromagnetic_free_energy, paramagnetic_free_energy
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.monte_carlo import MonteCarloSolver

SOURCE = Path(reference.__file__)


def as_sparse(columns):
    rows = np.broadcast_to(np.arange(columns.shape[1]), columns.shape)
    return scipy.sparse.csr_array((np.ones(columns.size, int), (rows.ravel(), columns.ravel())))


def as_bits(spins):
    return (spins < 0).astype(int)


@pytest.mark.parametrize(("K", "C", "L"), [(1, 2, 3), (2, 4, 2), (5, 7, 6)])
def test_a_code_has_exact_weights_and_its_syndrome_is_eq_1(K, C, L):
    rng = np.random.default_rng(0)
    A, B = reference.draw_code(K, C, L, 60, rng)
    for matrix, per_row, per_column in ((as_sparse(A), K, C), (as_sparse(B), L, L)):
        assert matrix.max() == 1
        assert (set(matrix.sum(axis=1)), set(matrix.sum(axis=0))) == ({per_row}, {per_column})
    xi, zeta = rng.choice([-1, 1], 60), rng.choice([-1, 1], 60 * C // K)
    z = (as_sparse(A) @ as_bits(xi) + as_sparse(B) @ as_bits(zeta)) % 2
    assert (as_bits(reference.syndrome(A, B, xi, zeta)) == z).all()


@pytest.mark.parametrize(
    ("model", "steps"), [(Model(2, 4, 2, 0.5, 0.08), 30), (Model(3, 6, 3, 0.1, 0.15), 8)]
)
def test_the_decoder_has_the_same_beliefs_at_every_step(model, steps):
    K, C, L, f, p = model
    rng, N, M = np.random.default_rng(1), 300, 600
    A, B = reference.draw_code(K, C, L, N, rng)
    z = reference.syndrome(A, B, reference.spins(N, f), reference.spins(M, p))
    H, F = np.vstack([A, N + B]), np.repeat([model.F_s, model.F_tau], [N, M])
    start = F + reference.NUDGE * rng.choice([-1, 1], N + M)
    tuned = Decoder(as_sparse(H)).trajectory(2 * F, as_bits(z), start=2 * start)
    x = np.tanh(start[H])
    for _ in range(steps):
        x, h = reference.tap_step(H, z, F, x)
        # Message and noise apart, since the first are of order 1e-12 while the nudge grows.
        for found, expected in zip(np.split(next(tuned), [N]), np.split(2 * h, [N]), strict=True):
            np.testing.assert_allclose(found, expected, rtol=0, atol=1e-4 * np.abs(expected).max())


def test_saturated_spins_that_disagree_give_no_nan():
    H, F = np.array([[0, 0], [1, 2]]), np.array([0, 400, -400])
    x, h = reference.tap_step(H, np.ones(2), F, np.tanh(F[H]))
    assert np.isfinite(x).all()
    assert h.tolist() == [0, 400, -400]


@pytest.mark.parametrize(("K", "C", "L", "p"), [(3, 6, 3, 0.1), (4, 5, 3, 0.05), (2, 10, 2, 0.3)])
def test_eqs_8_and_9_are_fixed_points_with_the_closed_form_free_energies(K, C, L, p):
    rng = np.random.default_rng(0)
    for f in (0.2, 0.5):
        model = Model(K, C, L, f, p)
        state = reference.ferromagnet(1000)
        assert reference.free_energy(model, state, rng) == pytest.approx(
            ferromagnetic_free_energy(K, C, p, f)
        )
        np.testing.assert_allclose(reference.saddle_step(model, state, rng), state)
    y = (1 - 2 * p) * reference.spins(1000, p)
    paramagnet = Populations(pi=0 * y, pi_hat=0 * y, rho=y, rho_hat=0 * y)
    assert reference.free_energy(model, paramagnet, rng) == pytest.approx(
        paramagnetic_free_energy(K, C, p)
    )
    np.testing.assert_allclose(reference.saddle_step(model, paramagnet, rng), paramagnet)


@pytest.mark.parametrize(
    "model", [Model(2, 4, 2, 0.5, 0.104), Model(3, 6, 3, 0.1, 0.18), Model(1, 2, 3, 0.5, 0.1)]
)
def test_both_solvers_find_the_same_overlap_and_free_energy(model):
    K, C, L, f, p = model
    rng = np.random.default_rng(0)
    state, measured = reference.saddle_point(model, 30_000, rng), []
    for _ in range(40):
        state = reference.saddle_step(model, state, rng)
        measured.append(
            (reference.overlap(model, state, rng), reference.free_energy(model, state, rng))
        )
    overlap, free_energy = np.mean(measured, axis=0)
    ensemble, channel = Ensemble.regular(K, C, L, f), BinarySymmetric(p)
    for found in (
        GridSolver(ensemble, 128).solve(channel, known=1e-6),
        MonteCarloSolver(ensemble, 40_000, rng).solve(channel, known=0, measurements=20),
    ):
        assert found.branch == "suboptimal"
        assert abs(found.overlap) == pytest.approx(abs(overlap), abs=0.02)
        assert found.free_energy == pytest.approx(free_energy, abs=0.01)


def test_an_iteration_goes_on_through_a_setback_and_from_a_tiny_start():
    climb = np.linspace(0.3, 0.6, 2 * reference.WINDOW).tolist()
    assert not reference.has_settled([*climb, 0.3])
    assert not reference.has_settled([1e-24 * q for q in climb])
    assert reference.has_settled(climb + [0.6] * reference.WINDOW)


def test_a_continuous_transition_is_not_overshot():
    limit = (1 - np.sqrt(8 / 9)) / 2  # Where 3 · 2√(p(1 − p)) = 1.
    model, rng = Model(1, 2, 2, 0.5, np.nan), np.random.default_rng(0)
    found = reference.highest_p(reference.saddle_retrieves, model, 5000, rng)
    assert found == pytest.approx(limit, abs=0.0005)


@pytest.mark.parametrize(("K", "C", "L", "f"), [(2, 4, 2, 0.5), (3, 6, 3, 0.5)])
def test_the_command_prints_the_transitions(K, C, L, f, capsys):
    reference.main([str(K), str(C), str(L), str(f)], size=3000)
    header, *rows = (line.split(",") for line in capsys.readouterr().out.splitlines())
    assert header == ["transition", "method", "p"]
    spinodal, thermodynamic = THRESHOLDS[K, C, L, f, "bsc"]
    # A tenth of the default size scatters √10 times as much.
    assert {(name, method): float(p) if p else None for name, method, p in rows} == pytest.approx(
        {
            ("spinodal", "tap"): spinodal,
            ("spinodal", "monte_carlo"): spinodal,
            ("thermodynamic", "monte_carlo"): thermodynamic,
        },
        abs=0.003 * np.sqrt(10),
    )


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("2 4", "required: L"),
        ("2 4.5 2", "argument C"),
        ("0 4 2", "K must be from 1"),
        ("2 4 1", "C and L from 2"),
        ("2 4 2 1", "BIAS from"),
        ("2 4 2 nan", "BIAS from"),
    ],
)
def test_bad_arguments_get_a_message_and_status_2(arguments, cause, capsys):
    with pytest.raises(SystemExit) as stopped:
        reference.main(arguments.split())
    printed = capsys.readouterr()
    assert (stopped.value.code, printed.out) == (2, "")
    assert cause in printed.err


def test_the_file_is_short_and_needs_only_numpy():
    text = SOURCE.read_text()
    assert len(text.splitlines()) <= 300
    imported = set()
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Import):
            imported |= {alias.name for alias in node.names}
        elif isinstance(node, ast.ImportFrom):
            imported.add("." * node.level + (node.module or ""))
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == {"numpy"}


def test_the_file_runs_as_a_script_in_place_and_as_a_copy(tmp_path):
    # In place, its neighbours come first on the path, and must not hide a standard module.
    for path in (SOURCE, shutil.copy(SOURCE, tmp_path)):
        done = subprocess.run([sys.executable, path, "--help"], capture_output=True, text=True)
        assert done.returncode == 0, done.stderr
        assert "K C L [BIAS]" in done.stdout
