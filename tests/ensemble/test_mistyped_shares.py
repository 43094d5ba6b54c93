import warnings

import pytest
import yaml

import mncodes as mn
from mncodes.cli import main
from mncodes.ensemble.spelling import ensemble_in

MISTYPED = "{gallager: {lambda: {2: 0.3, 3: 0.03, 7: 0.4}, rho: {7: 1}}}"


def test_the_note_names_the_side_and_its_sum_and_goes_with_the_thresholds():
    with pytest.warns(UserWarning, match="rho sums to 1.3,"):
        ensemble = mn.Ensemble.gallager(3, {6: 0.5, 7: 0.8}, by_edges=True)
        assert "rho sums to 1.3," in mn.thresholds(ensemble, "bec").notes[0]


def test_a_small_slip_shows_among_many_digits():
    with pytest.warns(UserWarning, match="lambda sums to 0.99,"):
        mn.Ensemble.gallager({2: 0.3013, 3: 0.2739, 8: 0.4148}, 7, by_edges=True)


@pytest.mark.parametrize(
    "shares",
    [
        {2: 0.33, 3: 0.33, 4: 0.33},
        {2: 0.13, 3: 0.13, 4: 0.38, 5: 0.38},
        {2: 0.30013, 3: 0.28395, 8: 0.41591},
        {2: 1, 4: 1},
        {2: 30.5, 3: 69.4},
    ],
)
def test_rounded_shares_ratios_and_percentages_get_none(shares):
    with warnings.catch_warnings(action="error"):
        assert mn.Ensemble.gallager(shares, 8, by_edges=True).notes == ()


@pytest.mark.parametrize(
    "command",
    ["threshold --channel bec", "export -N 100 h.alist", "simulate -N 100 --noise 0 --frames 1"],
)
def test_each_command_says_it_once(command, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main([*command.split(), "--ensemble", MISTYPED]) == 0
    assert capsys.readouterr().err.count("warning: lambda sums to 0.73,") == 1


def test_threshold_prints_the_rate(run):
    assert "and rate 0.25:" in run("threshold --gallager 3 4 --channel bec")
    # H₂(0.11) is 0.4999.
    biased = run("threshold -K 1 -C 2 -L 3 --bias 0.11 --channel bec")
    assert "rate 0.5 (information rate 0.25):" in biased


def test_a_job_that_builds_the_ensemble_keeps_the_note_and_does_not_repeat_it():
    with warnings.catch_warnings(action="error"):
        (note,) = ensemble_in(yaml.safe_load(MISTYPED)).notes
    assert "lambda sums to 0.73," in note
