"""What `design` says of its result is true."""

import json
import shlex

import numpy as np
import pytest

import mncodes as mn
from mncodes.cli import main
from mncodes.designer import regular, search, verdict
from mncodes.designer.drawn_codes import DrawnCodes
from mncodes.designer.scatter import interval_over_codes
from mncodes.simulation.intervals import mean_interval
from mncodes.transitions.estimates import Estimate


@pytest.mark.parametrize(("codes", "scatter"), [(32, 0), (32, 0.4), (32, 1), (4, 0.4), (3, 0.2)])
def test_the_interval_covers_the_mean_of_codes_that_differ(codes, scatter):
    rng, mean, frames = np.random.default_rng(0), 1e-3, 96_000
    rates = mean * rng.lognormal(-(scatter**2) / 2, scatter, (1000, codes))
    trials = rng.binomial(frames // codes, rates)
    low, high = np.transpose([interval_over_codes(errors, frames) for errors in trials])
    # 95%, less three standard errors of 1000 trials.
    assert np.mean((low <= mean) & (mean <= high)) > 0.929
    assert np.median(high / low) < 4


def test_codes_that_agree_get_the_interval_of_independent_frames():
    for errors in (0, 5, 100):
        total = 4 * errors
        assert interval_over_codes([errors] * 4, 400) == mean_interval(400, total, total)


def test_an_even_count_finds_the_poor_code_and_allows_for_it():
    good, poor = (
        DrawnCodes(mn.Ensemble.gallager(C, 2 * C), mn.Erasure, 200, 0, "test") for C in (3, 6)
    )
    good.draw_up_to(3)
    good._simulators.insert(1, poor._simulators[0])
    count = good.count_evenly(0.35, errors=50, work=1e9)
    assert count == good.count_evenly(0.35, errors=50, work=1e9, threads=2)
    assert count.errors_by_code[1] > 0.8 * count.errors
    # The good codes' rate and the poor one's might each be the usual one.
    assert count.interval[0] < 0.02 and count.interval[1] > 0.6


@pytest.mark.parametrize(
    ("wins", "pays_from"),
    [
        ({16_000}, None),
        ({250, 500}, None),
        ({250, 500, 1000, 2000, 4000, 8000}, None),
        ({8000, 16_000}, 8000),
        ({250, 500, 4000, 8000, 16_000}, 4000),
        ({250, 500, 1000, 2000, 4000, 8000, 16_000}, 250),
    ],
)
def test_a_design_pays_from_where_it_goes_on_winning(monkeypatch, wins, pays_from):
    monkeypatch.setattr(regular, "_wins", lambda design, channel, N, seed, threads: N in wins)
    assert regular.length_that_pays(mn.Ensemble.gallager(3, 6), mn.Erasure, 0, 1) == pays_from


def test_the_command_advises_only_what_it_has_a_flag_for(tmp_path, capsys):
    assert main(["design", "--rate", "0.95", "--max-weight", "20", str(tmp_path / "d.yaml")]) == 2
    advice = capsys.readouterr().err.splitlines()[-1]
    assert "largest weight" in advice and "120" in advice and "steps" not in advice


@pytest.fixture
def designed(tmp_path, monkeypatch, capsys):
    """Runs a brief `design`, and returns what it printed and its file."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(search.design.__kwdefaults__, "steps", 2)
    monkeypatch.setattr(search, "_WORK_A_STEP", 2e7)
    monkeypatch.setattr(verdict, "_codes_to_average", lambda N: 4)

    def run(flags):
        command = f"design --rate 1/4 --channel bec --max-weight 20 {flags} 'my code.yaml'"
        assert main(shlex.split(command)) == 0
        return capsys.readouterr(), (tmp_path / "my code.yaml").read_text()

    return run


@pytest.mark.slow
@pytest.mark.parametrize(
    ("N", "origin"), [(400, "chosen and measured"), (5000, "for long codes, and was measured")]
)
def test_each_figure_names_the_length_it_was_measured_at(designed, monkeypatch, capsys, N, origin):
    monkeypatch.setattr(search, "_MOST_SENT", 1200)
    monkeypatch.setattr("mncodes.designer.goals.LONGEST_REGULAR", 200)
    printed, text = designed(f"-N {N}")
    assert "measured at N = 300," in printed.out
    assert "N = 200, the best regular code" in printed.out
    assert f"{origin} on codes of N = 300" in printed.err
    assert "# Measured on codes of N = 300." in text and "Chosen" not in text

    [line] = [line for line in printed.out.splitlines() if "mncodes simulate" in line]
    assert "--schedule layered --iterations 200" in line
    assert main([*shlex.split(line)[1:], "--json"]) == 0
    again = json.loads(capsys.readouterr().out)
    assert (again["message_bits"], again["channel"]) == (300, "bec")
    assert f"erasure rate {again['noise']:#.4g}:" in printed.out


@pytest.mark.slow
def test_a_design_without_a_spinodal_is_reported(designed, monkeypatch):
    monkeypatch.setattr(search, "grid_estimate", lambda *arguments: Estimate(None, 0, False))
    monkeypatch.setattr(regular, "_wins", lambda *arguments: False)
    printed, text = designed("")
    assert "no spinodal was found" in printed.out and "no spinodal" in printed.err
    assert "no spinodal found" in text


@pytest.mark.slow
def test_the_reported_noises_obey_sphere_packing(monkeypatch):
    monkeypatch.setattr(verdict, "_codes_to_average", lambda N: 4)
    monkeypatch.setattr(DrawnCodes, "noise_for", lambda *arguments: 0.0007)
    ensemble = mn.Ensemble.irregular({(1, 1): 19, (19, 2): 1}, {2: 1})
    found = mn.Design(ensemble, "bsc", 0.95, 0, 0, 0, None, 0, 0, {})
    found = verdict.at_length(found, 200, None, 1e6, 0, 1)
    assert found.noise < found.best_noise == pytest.approx(0.000225, rel=0.01)
