"""Off Nishimori's condition, theory still stands beside real decoding."""

import json
import math

import numpy as np
import pytest

import mncodes as mn
from mncodes.cli import main

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

GALLAGERS = mn.Ensemble.gallager(3, 6)

# From plain population dynamics, good to about 0.001.
SPINODALS = [
    ((2, 4, 2, 0.5), 0.7, 0.0802),
    ((2, 4, 2, 0.5), 1.5, 0.0892),
    ((2, 4, 2, 0.5), 2, 0.0842),
    ((1, 2, 3, 0.5), 0.5, 0.0567),
    ((1, 2, 3, 0.5), 2, 0.0773),
    ((3, 6, 3, 0.1), 1.5, 0.1098),
]


@pytest.mark.slow
@pytest.mark.parametrize(("weights", "scale", "spinodal"), SPINODALS)
def test_the_spinodal_is_the_references(weights, scale, spinodal):
    found = mn.thresholds(mn.Ensemble.regular(*weights), field_scale=scale)
    assert found.spinodal == pytest.approx(spinodal, abs=0.003)
    assert (found.thermodynamic, found.stability) == (None, None)
    assert found.unknown == ("thermodynamic", "stability") and "Nishimori" in found.notes[0]


@pytest.mark.parametrize("method", [None, "tap"])
@pytest.mark.parametrize("scale", [0.4, 2])
def test_one_iteration_has_its_closed_form(method, scale):
    """A bit hears three checks, each with the product of five assumed magnetisations."""
    p = 0.1
    field = scale * math.log((1 - p) / p) / 2
    heard, is_right = math.atanh(math.tanh(field) ** 5), (1 + (1 - 2 * p) ** 5) / 2
    cases = [
        (
            chance * math.comb(3, n) * is_right**n * (1 - is_right) ** (3 - n),
            own + (2 * n - 3) * heard,
        )
        for own, chance in ((field, 1 - p), (-field, p))
        for n in range(4)
    ]
    chances, x = np.array(cases)[:, 0], np.tanh(np.array(cases)[:, 1])
    found = mn.solve(
        GALLAGERS,
        mn.BinarySymmetric(p),
        field_scale=scale,
        method=method,
        max_iterations=1,
        N=50_000,
    )
    expected = [chances @ np.sign(x), chances @ x, chances @ x**2]
    assert [found.overlap, found.magnetisation, found.self_overlap] == pytest.approx(
        expected, abs=0.01
    )
    assert found.entropy is None and "Nishimori" in found.notes[0]


def test_an_overconfident_decoder_is_sure_without_being_right():
    found = mn.solve(
        mn.Ensemble.regular(2, 4, 2), mn.BinarySymmetric(0.14), field_scale=3, samples=20_000
    )
    assert found.branch == "spin glass" and found.self_overlap > 0.5 and 0 <= found.overlap < 0.02


def test_a_timid_decoder_is_right_without_being_sure():
    ensemble = mn.Ensemble.regular(1, 2, 3)
    for method in (None, "tap"):
        found = mn.solve(ensemble, mn.BinarySymmetric(0.014), field_scale=0.1, method=method)
        assert found.overlap > 0.99 and found.self_overlap < 0.5 and found.branch == "suboptimal"


def test_real_frames_follow_the_wrong_priors_spinodal(capsys):
    """It is 0.057 at half the field, and 0.084 at the true one."""
    code = mn.draw_code(GALLAGERS, 5000, seed=0)
    for p, scale, errors in ((0.07, 1, 0), (0.07, 0.5, 8), (0.045, 0.5, 0)):
        rates = mn.simulate(
            code, mn.BinarySymmetric(p), frames=8, max_iterations=100, field_scale=scale
        )
        assert rates.frame_errors == errors
    command = "simulate --gallager 3 6 -N 5000 --noise 0.07 --frames 4 --field-scale 0.5 --json"
    assert main(command.split()) == 0
    assert json.loads(capsys.readouterr().out).items() >= {
        ("frame_errors", 4),
        ("field_scale", 0.5),
    }


def test_on_erasures_the_scale_counts_as_one():
    assert mn.thresholds(GALLAGERS, "bec", "grid", field_scale=3) == mn.thresholds(GALLAGERS, "bec")
    scaled, plain = (mn.solve(GALLAGERS, mn.Erasure(0.45), field_scale=s) for s in (3, 1))
    assert scaled.numbers() == plain.numbers()


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("threshold --field-scale 2 --method grid", "Nishimori"),
        ("threshold --field-scale 2 --plot x.png", "Maxwell"),
        ("simulate -N 100 --noise 0.1 --field-scale 0", "field_scale must be"),
        ("solve --noise 0.1 --known 0 2", "share from 0 to 1"),
    ],
)
def test_the_commands_refuse_before_any_work(capsys, flags, cause):
    assert main([*flags.split(), "--gallager", "3", "6"]) == 2
    printed = capsys.readouterr()
    assert cause in printed.err and not printed.out


@pytest.mark.slow
def test_a_prior_beyond_the_populations_range_has_no_spinodal():
    found = mn.thresholds(GALLAGERS, field_scale=50)
    assert found.spinodal is None and "spinodal" in found.unknown
