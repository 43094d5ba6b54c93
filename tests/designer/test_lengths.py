"""Designs for one length and for high rates, against regular codes and plain counting."""

from dataclasses import replace

import pytest

import mncodes as mn
from mncodes.designer import verdict
from mncodes.designer.drawn_codes import DrawnCodes
from mncodes.designer.regular import length_that_pays

pytestmark = pytest.mark.xdist_group("designs")


@pytest.fixture(scope="module")
def short():
    return mn.design(0.5, "bec", N=250, steps=2)


def failures(ensemble, N, channel, frames, seed=5):
    code = mn.draw_code(ensemble, N, seed)
    rates = mn.simulate(code, channel, frames=frames, max_iterations=200, schedule="layered")
    return rates.message_frame_errors


@pytest.mark.slow
def test_a_further_code_bears_the_reported_noise_and_a_regular_one_does_not(short):
    channel = mn.Erasure(short.noise)
    assert short.frame_error_rate_low < 3e-3 and short.frame_error_rate_high > 3e-4
    assert failures(short.ensemble, 250, channel, 10_000) < 40
    assert failures(mn.Ensemble.gallager(3, 6), 250, channel, 10_000) > 100
    assert short.noise < short.best_noise < short.shannon


def test_the_threads_do_not_matter(short):
    drawn = DrawnCodes(short.ensemble, mn.Erasure, 250, seed=0, purpose="test", codes=2)
    assert drawn.count(0.4, 20, 1e8, threads=1) == drawn.count(0.4, 20, 1e8, threads=3)


def test_a_design_that_loses_says_so(short):
    poor = replace(short, ensemble=mn.Ensemble.gallager(6, 12), spinodal=0.3, notes=())
    assert "does not beat" in verdict.at_infinite_length(poor).notes[0]
    assert not verdict.at_infinite_length(short).notes
    assert "does not clearly beat" in verdict.at_length(poor, 250, None, 1e9, 0, 1).notes[-1]


@pytest.mark.slow
def test_a_poor_ensemble_pays_at_no_length(short, monkeypatch):
    monkeypatch.setattr("mncodes.designer.regular.COMPARED_LENGTHS", (250, 500))
    assert length_that_pays(mn.Ensemble.gallager(6, 12), mn.Erasure, 0, 1) is None
    assert length_that_pays(short.ensemble, mn.Erasure, 0, 1) == 250


@pytest.mark.slow
def test_the_highest_rate_beats_gallager_and_its_short_codes_work():
    found = mn.design(0.95, "bec")
    assert (found.plain, round(found.plain_spinodal, 4)) == ("Gallager (3,60)", 0.0412)
    assert found.spinodal > 0.0426
    assert found.redundancy == pytest.approx(0.05 / found.spinodal)
    assert not any(failures(found.ensemble, 1000, mn.Erasure(0), 2, seed) for seed in range(3))


@pytest.mark.parametrize("N", [0, 199, 2.5, 10**8])
def test_a_bad_length_is_refused(N):
    with pytest.raises(mn.InputError, match="N must be"):
        mn.design(0.5, N=N)
