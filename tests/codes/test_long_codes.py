"""Narrow dense cores, and simulating without an encoder."""

import numpy as np
import pytest
import scipy.sparse

import mncodes as mn
from mncodes.codes.algebra import gf2
from mncodes.simulation.cosets import WITHOUT_ENCODER

AR4JA = mn.Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], [4])


def quasi_cyclic(rows, columns, Z):
    shifts = np.random.default_rng(0).integers(0, Z, (rows, columns))
    return np.block([[np.roll(np.eye(Z, dtype=int), s, 1) for s in row] for row in shifts])


def matrices():
    gallager = mn.draw_code(mn.Ensemble.gallager(4, 8), 2500, 0).H
    yield gallager  # its rows add up to zero
    yield scipy.sparse.vstack([gallager, gallager[:200]])
    yield quasi_cyclic(4, 8, 700)
    yield mn.draw_code(AR4JA, 4000, 0).H
    # Columns that repeat add no rank, so the pivots lie far to the right.
    yield gallager[:, np.append(np.arange(900) % 300, np.arange(5000))]


@pytest.mark.parametrize("H", list(matrices()))
def test_a_narrow_core_gives_each_message_the_codeword_of_the_whole_one(H, monkeypatch):
    found = []
    for width in (1, 10**9):
        monkeypatch.setattr(gf2, "_NARROWEST_CORE", width)
        code = mn.Code.from_checks(H)
        messages = np.random.default_rng(0).integers(0, 2, (3, code.message_bits))
        found.append((code.message_columns, code.encode(messages)))
    assert all(np.array_equal(narrow, whole) for narrow, whole in zip(*found, strict=True))
    assert not (H @ found[0][1].T % 2).any()


def test_a_core_that_is_too_large_names_a_remedy(monkeypatch):
    monkeypatch.setattr(gf2, "_MAX_CORE_BYTES", 100)
    with pytest.raises(mn.InputError, match="simulate needs no encoder"):
        mn.draw_code(mn.Ensemble.gallager(3, 6), 2000, 0).encode(np.zeros(2000))


@pytest.mark.parametrize(
    ("ensemble", "channel"),
    [
        (mn.Ensemble.gallager(3, 6), mn.BinarySymmetric(0.07)),
        (mn.Ensemble.gallager(3, 6), mn.Erasure(0.41)),
        (mn.Ensemble.gallager(3, 6), mn.Erasure(1)),
        (AR4JA, mn.Gaussian(0.9)),
        (mn.Ensemble.regular(2, 4, 3), mn.Erasure(0.33)),
    ],
)
def test_error_rates_are_the_same_without_an_encoder(ensemble, channel, monkeypatch):
    drawn = mn.draw_code(ensemble, 200, 0)

    def rates():
        code = mn.Code.from_checks(drawn.H, range(drawn.A.shape[1]))
        return mn.simulate(code, channel, frames=1500, max_iterations=60, schedule="layered")

    encoded = rates()
    monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", 0)
    with pytest.warns(UserWarning, match="design rate"):
        without = rates()
    assert WITHOUT_ENCODER in set(without.notes) - set(encoded.notes)
    assert encoded.frame_errors > 100
    assert without.frame_error_rate == pytest.approx(encoded.frame_error_rate, abs=0.06)
    assert without.bit_error_rate == pytest.approx(encoded.bit_error_rate, rel=0.2)


def test_a_bias_keeps_the_encoder(monkeypatch):
    monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", 0)
    code = mn.Code.from_checks(mn.draw_code(mn.Ensemble.regular(3, 6, 3), 300, 0).H, range(300))
    rates = mn.simulate(code, mn.BinarySymmetric(0.02), bias=0.1, frames=5)
    assert (rates.frame_errors, rates.notes) == (0, ())


@pytest.mark.parametrize("ensemble", [mn.Ensemble.regular(2, 6, 3), mn.Ensemble.gallager(3, 6)])
def test_repeated_checks_change_no_rate_and_no_scored_bit(ensemble, monkeypatch, run_json):
    drawn = mn.draw_code(ensemble, 200, 1)
    mn.write_matrix("h.npz", scipy.sparse.vstack([drawn.H, drawn.H[:20]]))
    punctured = "--punctured 0:200" * drawn.is_mn
    command = f"simulate --matrix h.npz {punctured} --ebn0 2 --frames 1"
    encoded = run_json(command)
    monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", 0)
    without = run_json(command)
    assert WITHOUT_ENCODER in without["notes"]
    assert all(without[key] == encoded[key] for key in ("rate", "noise", "scored_bits"))
