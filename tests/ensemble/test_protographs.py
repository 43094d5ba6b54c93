"""Protographs and degree profiles, through both solvers, lifting, encoding and TAP."""

from functools import partial

import numpy as np
import pandas as pd
import pytest
from oracles import AR4JA, PROTOGRAPHS

import mncodes as mn
from mncodes import BinarySymmetric, Ensemble, Erasure, InputError
from mncodes.channels import channel_named
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.tap.trial import Trial
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.thresholds import grid_threshold


@pytest.mark.parametrize(("base", "punctured", "bias", "spinodals"), PROTOGRAPHS)
def test_spinodals_match_a_separate_density_evolution(base, punctured, bias, spinodals):
    ensemble = Ensemble.protograph(base, punctured, bias)
    for name, expected in spinodals.items():
        found = grid_threshold(ensemble, channel_named(name), "spinodal")
        assert found.p == pytest.approx(expected, abs=3e-4 if name == "awgn" else 1e-4)


def decodes_erasures(base, punctured, rate):
    """The erasure recursion of a protograph, an edge at a time."""
    checks, bits = np.nonzero(base)
    checks, bits = (np.repeat(end, base[checks, bits]) for end in (checks, bits))
    prior = np.where(np.isin(bits, punctured), 1, rate)
    others = ~np.eye(bits.size, dtype=bool)
    lost = prior
    for _ in range(3000):
        heard = 1 - np.where(others & (checks == checks[:, None]), 1 - lost, 1).prod(axis=1)
        lost = prior * np.where(others & (bits == bits[:, None]), heard, 1).prod(axis=1)
    return (lost * heard).max() < 1e-9


@pytest.mark.parametrize("seed", range(3))
def test_a_wide_base_with_bits_of_weight_one_follows_the_erasure_recursion(seed):
    rng = np.random.default_rng(seed)
    core = rng.integers(1, 3, (3, 7))
    core[0, 0] = 0
    base = np.block(
        [[core, np.zeros((3, 2), int)], [rng.integers(0, 2, (2, 7)), np.eye(2, dtype=int)]]
    )
    found = grid_transition(Ensemble.protograph(base, [0]), Erasure, "spinodal", size=4)
    assert decodes_erasures(base, [0], found - 1e-3)
    assert not decodes_erasures(base, [0], found + 1e-3)


def test_a_protograph_is_bounded_by_its_stability():
    found = mn.thresholds(Ensemble.protograph([[1, 1, 1, 1], [1, 1, 1, 1]]), "bec")
    assert [found.spinodal, found.thermodynamic, found.stability] == pytest.approx([1 / 3] * 3)


def test_a_lift_has_the_base_for_its_blocks_and_sends_all_but_the_punctured():
    code = mn.draw_code(Ensemble.protograph(AR4JA, [4]), 400, seed=0)
    # A column's kind shows in its edges into each block of rows, wherever it stands.
    H, base = code.H.toarray().reshape(3, 200, 1000), np.array(AR4JA)
    kinds, copies = np.unique(base, axis=1, return_counts=True)
    edges = H.sum(axis=1).T
    is_of_kind = (edges[:, :, None] == kinds).all(axis=1)
    assert (edges[:200] == base[:, 4]).all()
    assert (is_of_kind.sum(axis=0) == 200 * copies).all()
    assert (H @ is_of_kind.astype(int) == (kinds * copies)[:, None]).all()
    assert (code.codeword_bits, code.rate) == (800, pytest.approx(0.5, abs=0.003))


@pytest.mark.parametrize("bias", [0.5, 0.2])
def test_tap_and_both_solvers_agree(bias):
    ensemble, rng = Ensemble.protograph(AR4JA, [4], bias), np.random.default_rng(0)
    spinodal = grid_transition(ensemble, BinarySymmetric, "spinodal", 16, 1e-3)
    easy, hard = BinarySymmetric(spinodal - 0.012), BinarySymmetric(spinodal + 0.025)
    expected = GridSolver(ensemble, 64).solve(hard, known=1e-6)
    monte_carlo = partial(MonteCarloSolver(ensemble, 40_000, rng).solve, measurements=20)
    for solve in (monte_carlo, Trial.draw(ensemble, 10_000, rng).solve):
        found = solve(hard, known=0)
        assert found.overlap == pytest.approx(expected.overlap, abs=0.02)
        assert found.free_energy == pytest.approx(expected.free_energy, abs=0.015)
        assert solve(easy, known=0).ferromagnetic


def test_a_bias_costs_information_only_on_the_punctured_bits():
    ensemble = Ensemble.protograph(AR4JA, [4], bias=0.110028)
    assert ensemble.information_rate == pytest.approx(1.5 / 4, abs=1e-5)


@pytest.mark.parametrize(
    "text",
    [
        "Ensemble.regular(K=2, C=4, L=2, bias=0.3)",
        "Ensemble.coupled(K=3, C=6, L=3, sections=60, width=3)",
        "Ensemble.gallager(columns={2: 0.5, 4: 0.5}, rows=6, by_edges=True)",
        "Ensemble.irregular(rows={(1, 2): 1, (2, 2): 3}, columns=5)",
        "Ensemble.protograph(base=[[3, 3, 0], [3, 0, 3]], punctured=[0], bias=0.1)",
    ],
)
def test_an_ensemble_prints_as_it_was_written(text):
    assert repr(eval(text)) == text


def test_results_print_briefly_and_make_a_table():
    code = mn.draw_code(Ensemble.regular(2, 4, 2), 400, seed=0)
    sweep = [mn.simulate(code, Erasure(rate), frames=4) for rate in (0.1, 0.9)]
    assert pd.DataFrame(sweep)[["noise", "frame_errors"]].values.tolist() == [[0.1, 0], [0.9, 4]]
    decoder, llr = mn.Decoder(code.H), np.ones(1200)
    found = mn.thresholds(Ensemble.gallager(2, 4), "bec")
    for result in (
        code,
        sweep[0],
        found,
        decoder.decode([llr] * 3),
        decoder.relax(llr),
        mn.receive(code, llr[:800]),
    ):
        assert len(repr(result)) < 110


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([[1, 2], [1]],), "unequal length"),
        (([[0, -1, 2]],), "a table of shifts is a matrix file"),
        (([[1, 0, 1]],), "column 1 of base is empty"),
        (([[1, 1], [1, 2]],), "no room for a message"),
        (([[3, 3]], [2]), "names column 2"),
        (([[3, 3, 3]], [0, 1]), "rate above 1"),
        (([[3, 3]], [], 0.1), "bias applies only"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(InputError, match=cause):
        Ensemble.protograph(*arguments)
