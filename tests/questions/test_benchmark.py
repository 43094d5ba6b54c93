"""That the benchmark compares like with like. Nothing here depends on a timing."""

import numpy as np
import pytest

from mncodes import BinarySymmetric, Decoder, Ensemble
from mncodes.questions.extensions.benchmark import decoding
from mncodes.questions.extensions.benchmark.solvers import sweep_reference
from mncodes.reference import Model
from mncodes.saddle.monte_carlo import MonteCarloSolver


def test_the_plain_solver_finds_the_same_distribution():
    rng = np.random.default_rng(0)
    solver = MonteCarloSolver(Ensemble.regular(2, 4, 2), 30_000, rng)
    solver.solve(BinarySymmetric(0.104), known=0.1)
    ours = solver.population(solver.equations.from_bit["A"])
    plain = sweep_reference(Model(2, 4, 2, f=0.5, p=0.104), 30_000, 80, rng)
    assert np.quantile(plain, [0.25, 0.5, 0.75]) == pytest.approx(
        np.quantile(ours, [0.25, 0.5, 0.75]), abs=0.07
    )


def test_the_timed_problems_run_every_iteration_and_keep_moving():
    gallager, mn = (
        decoding.gallager_problem(3000, 0.1, 4, seed=0),
        decoding.mn_problem(3000, 4, seed=0),
    )
    assert (set(gallager.H.sum(axis=0)), set(gallager.H.sum(axis=1))) == ({3}, {6})
    for problem in (gallager, mn):
        result = Decoder(problem.H).decode(problem.llr, problem.syndromes, decoding.ITERATIONS)
        assert (result.iterations == decoding.ITERATIONS).all()
        assert np.abs(result.llr - problem.llr).mean() > 0.1


def test_a_short_benchmark_gives_a_ratio_for_each_comparison():
    rows = [*decoding.against_peer(200, 1, seed=0), *decoding.decoded_frames(200, 1, seed=0)]
    assert [row["peer"][:4] for row in rows] == ["ldpc", "ldpc", "one "] * 2 + ["ldpc"] * 4
    assert all(np.isfinite(row["speedup"]) for row in rows)
