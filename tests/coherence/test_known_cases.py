"""Where features meet: each of these once gave a wrong number in silence."""

import json
from dataclasses import asdict

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from erasure_oracle import ErasureRecursion, nullity
from oracles import AR4JA, PROTOGRAPHS, PUBLISHED

import mncodes as mn

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning", "ignore:indexing past")

# A (3,6) code beside a (6,8) code, which feeds it one more bit.
TWO_JUMPS = [[3, 3, 1, 0, 0, 0], *[[0, 0, 2, 2, 2, 2]] * 3]
STUCK = mn.Ensemble.protograph([[1, 0, 2, 3], [2, 3, 2, 0], [2, 0, 2, 0]], [1, 2])
TWINS = mn.Ensemble.protograph(
    [[2, 0, 2, 0, 0, 0], [2, 1, 0, 2, 0, 0], [0, 1, 0, 0, 2, 0], [0, 2, 0, 0, 0, 2]], [0, 1]
)


def said(notes):
    return " ".join(notes)


def test_an_exported_design_keeps_its_threshold(run, run_json):
    path = PUBLISHED / "ensembles" / "bsc-rate0.5.yaml"
    run(f"export --ensemble {path} -N 10000 design.npz")
    found = run_json("threshold --matrix design.npz --punctured 0:10000 --channel bec")
    expected = run_json(f"threshold --ensemble {path} --channel bec")
    assert found["spinodal"] == pytest.approx(expected["spinodal"], abs=1e-3)
    assert found["notes"] == []


@pytest.mark.parametrize(
    "chain",
    [
        "K: 2, C: 4, L: 2, sections: 20, width: 2",
        "K: 1, C: 5, L: 3, sections: 4, width: 3, couple_noise: true",
    ],
)
def test_an_exported_chain_does_not_get_the_threshold_of_its_profile(run, run_json, chain):
    flags = run(f"export --ensemble '{{{chain}}}' -N 600 chain.npz").partition("back with:")[2]
    found = run_json(f"threshold {flags} --channel bec")
    assert found["spinodal"] is None
    assert "forgets" in said(found["notes"])


def test_a_shuffled_lift_is_known_for_its_protograph(run_json):
    H, rng = mn.draw_code(mn.Ensemble.protograph(AR4JA, [4]), 200, 0).H, np.random.default_rng(0)
    order = rng.permutation(500)
    mn.write_matrix("h.npz", H[rng.permutation(300)][:, order])
    punctured = ",".join(map(str, np.flatnonzero(order < 100)))
    found = run_json(f"threshold --matrix h.npz --punctured {punctured} --channel bec")
    assert found["basis"] == "protograph"
    assert found["spinodal"] == pytest.approx(PROTOGRAPHS[1][3]["bec"], abs=5e-5)


@pytest.mark.parametrize(("method", "accuracy"), [("grid", 3e-5), ("monte_carlo", 1.5e-3)])
def test_an_intermediate_solution_can_be_the_rival(method, accuracy, monkeypatch):
    monkeypatch.setattr("mncodes.transitions.thresholds._SAMPLES", 20_000)
    found = mn.thresholds(mn.Ensemble.protograph(TWO_JUMPS), "bec", method)
    assert found.thermodynamic == pytest.approx(0.48815, abs=accuracy)


def test_the_rank_jumps_where_the_intermediate_solution_takes_over():
    code, rng = mn.draw_code(mn.Ensemble.protograph(TWO_JUMPS), 3000, 0), np.random.default_rng(0)
    assert nullity(code, 0.46, rng) == 0
    assert nullity(code, 0.52, rng) == pytest.approx(80, abs=40)


def test_threshold_and_simulate_both_count_punctured_bits_that_stay_unknown():
    found = mn.thresholds(STUCK, "bec")
    assert found.spinodal is None
    assert "stay unknown" in said(found.notes) and "0.309" in said(found.notes)
    rates = mn.simulate(mn.draw_code(STUCK, 300, 0), mn.Erasure(0), frames=4, max_iterations=50)
    assert rates.frame_errors == 4
    assert "300 punctured bits stay unknown" in said(rates.notes)


def test_a_partial_mirror_is_named_and_is_all_that_goes_wrong():
    with pytest.warns(UserWarning, match="partial mirror"):
        assert mn.thresholds(TWINS, "bec").spinodal == pytest.approx(0.41074, abs=3e-5)
    code = mn.draw_code(TWINS, 1000, 0)
    rates = mn.simulate(code, mn.Erasure(0.2), frames=40)
    assert 10 < rates.frame_errors < 30
    assert rates.bit_errors == 500 * rates.frame_errors
    assert "500 punctured bits can be complemented" in said(rates.notes)
    assert mn.simulate(code, mn.Erasure(0.2), frames=40, bias=0.3).frame_errors == 0


@pytest.mark.parametrize("bias", [0.5, 0.499, 0.48, 0.51])
@pytest.mark.parametrize("starters", [0, 0.02])
@pytest.mark.parametrize("channel", [mn.BinarySymmetric(0), mn.BinarySymmetric(0.02)])
def test_a_near_mirror_is_tried_both_ways(bias, starters, channel):
    ensemble = mn.Ensemble.irregular({(2, 2): 9, (3, 2): 1, (1, 2): starters}, 4, bias=bias)
    code = mn.draw_code(ensemble, 1000, 0)
    # With noise, a few frames in a thousand fail in both directions. Without the retry, half do.
    rates = mn.simulate(code, channel, frames=30, max_iterations=120)
    assert rates.frame_errors <= (channel.noise > 0)


def test_the_end_of_a_tie_is_no_transition():
    # Column 1 has the third row to itself, and column 4 takes some of those checks at any noise.
    base = [[1, 0, 0, 1, 1], [2, 0, 3, 1, 0], [1, 3, 1, 0, 1], [1, 0, 3, 0, 0]]
    ensemble = mn.Ensemble.protograph(base, [1, 4])
    found = mn.thresholds(ensemble, "bec")
    # The free energies part visibly at 0.2089, but there is entropy well below that.
    assert ErasureRecursion(ensemble).entropy(0.167) > 1e-11
    assert found.thermodynamic is None
    assert "ties with the true message" in said(found.notes)


def test_a_chain_that_fails_for_its_short_sections_says_so():
    code = mn.draw_code(mn.Ensemble.coupled(2, 4, 2, 50, 2), 5000, 0)
    rates = mn.simulate(code, mn.BinarySymmetric(0.05), frames=8, max_iterations=80)
    assert rates.frame_errors
    assert "sections are too short" in said(rates.notes)


@pytest.mark.parametrize(
    "ensemble",
    [
        mn.Ensemble.regular(2, 4, 2),
        mn.Ensemble.regular(3, 6, 3),
        mn.Ensemble.regular(1, 3, 2, 0.2),
        mn.Ensemble.gallager(3, 6),
        mn.Ensemble.protograph(AR4JA, [4]),
    ],
    ids=repr,
)
def test_sound_codes_get_no_note_and_an_undecided_bit_is_an_error(ensemble):
    assert mn.thresholds(ensemble, "bec").notes == ()
    code = mn.draw_code(ensemble, 1000, 0)
    rates = mn.simulate(code, mn.Erasure(1), frames=2, max_iterations=20)
    assert rates.notes == ()
    # Only a bias says anything about a bit.
    assert rates.bit_error_rate == (1 if ensemble.bias == 0.5 else pytest.approx(0.2, abs=0.04))


def test_an_mn_code_is_one_whichever_columns_are_punctured(run_json):
    drawn = mn.draw_code(mn.Ensemble.regular(2, 4, 2), 1000, 0)
    mn.write_matrix("ba.npz", scipy.sparse.hstack([drawn.B, drawn.A]))
    code = mn.read_code("ba.npz", punctured=range(2000, 3000))
    assert code.message_columns.tolist() == list(range(2001, 3000))
    rates = asdict(mn.simulate(code, mn.BinarySymmetric(0.12), bias=0.1, frames=20))
    flags = "--matrix ba.npz --punctured 2000:3000 --bias 0.1 --noise 0.12 --frames 20"
    assert json.loads(json.dumps(rates)).items() <= run_json(f"simulate {flags}").items()
    assert rates["frame_errors"] == 0


def test_redundant_checks_do_not_raise_the_threshold_in_silence(run_json):
    H = mn.draw_code(mn.Ensemble.gallager(3, 6), 300, 0).H
    mn.write_matrix("twice.npz", scipy.sparse.vstack([H, H[:150]]))
    found = run_json("threshold --matrix twice.npz")
    assert (found["spinodal"], found["rate"]) == pytest.approx((0.08409, 0.5), abs=3e-5)
    assert "150 repeated" in said(found["notes"])

    mn.write_matrix("sums.npz", np.vstack([H.toarray(), (H[:75] + H[75:150]).toarray() % 2]))
    found = run_json("threshold --matrix sums.npz --channel bec")
    assert "true rate is 0.5" in said(found["notes"]) and found["spinodal"] is None


def test_message_errors_are_those_of_the_first_bits(run_json):
    # The message bit is sent twice, and one more bit is checked against nothing but itself.
    mn.write_matrix("h.npz", [[1, 1, 0, 0], [0, 0, 1, 1], [1, 1, 1, 0]])
    found = run_json("simulate --matrix h.npz --channel bec --noise 0.5 --frames 8000")
    # The message is lost if both copies are. The last two bits then need one of their own.
    assert found["message_frame_error_rate"] == pytest.approx(1 / 4, abs=0.02)
    assert found["message_bit_error_rate"] == found["message_frame_error_rate"]
    assert found["bit_error_rate"] == pytest.approx((2 / 4 + 2 / 16) / 4, abs=0.015)


@pytest.mark.slow
def test_notes_reach_a_studys_tables_and_only_their_own_rows(run, tmp_path):
    ensembles = [
        {"name": "jumps", "protograph": {"base": TWO_JUMPS}},
        {"name": "rings", "gallager": {"columns": [{"weight": 2}], "rows": [{"weight": 4}]}},
    ]
    config = {
        "run": "mine",
        "ensembles": [entry | {"channel": "bec"} for entry in ensembles],
        "methods": ["grid", "tap"],
        "grid": {"size": 8},
        "tap": {"N": 500, "trials": 1, "resolution": 0.01},
        "error_rates": {"noise": [0.3], "lengths": [200], "frames": 10},
    }
    (tmp_path / "mine.json").write_text(json.dumps(config))
    run("reproduce --configfile mine.json")
    tables = tmp_path / "results/mine/tables"
    study = pd.read_csv(tables / "study.csv").set_index(["ensemble", "method", "transition"])
    assert study.p["jumps", "grid", "thermodynamic"] == pytest.approx(0.48815, abs=3e-5)
    assert study.notes["jumps"].dropna().index.tolist() == [("tap", "thermodynamic")]
    assert "upper bound" in study.notes["jumps", "tap", "thermodynamic"]
    assert "continuous" in study.notes["rings", "grid", "spinodal"]
    limits = pd.read_csv(tables / "error_rates_limits.csv").set_index("code")
    assert limits.notes.notna().to_dict() == {"jumps": False, "rings": True}
    assert "message_bit_error_rate_high" in pd.read_csv(tables / "error_rates.csv")


@pytest.fixture(scope="module")
def plain():
    """Its columns are in no order, unlike those of a drawn code."""
    H = mn.draw_code(mn.Ensemble.gallager(3, 6), 600, 0).H.toarray()
    return np.random.default_rng(0).permutation(H, axis=1)


def both_commands(run_json, H, flags, noise):
    mn.write_matrix("h.npz", H)
    flags = f"--matrix h.npz --channel bec {flags}"
    simulated = run_json(f"simulate {flags} --noise {noise} --frames 30 --iterations 50")
    return run_json(f"threshold {flags}"), simulated


def test_both_commands_say_if_some_punctured_bits_cannot_take_the_bias(run_json, plain):
    for found in both_commands(run_json, plain, "--punctured 0:550 --bias 0.05", 0):
        assert "of the 550 punctured bits" in said(found["notes"])


def test_both_commands_name_the_mirrors_of_a_file(run_json):
    code = mn.draw_code(mn.Ensemble.coupled(2, 4, 2, 4, 1), 2400, 0)
    for found in both_commands(run_json, code.H, "--punctured 0:2400", 0):
        assert "partial mirror" in said(found["notes"])


def test_both_commands_say_if_a_matrix_falls_apart(run_json):
    small = mn.draw_code(mn.Ensemble.gallager(3, 6), 12, 0).H
    for found in both_commands(run_json, scipy.sparse.block_diag([small] * 50), "", 0.3):
        assert "at most 24 bits" in said(found["notes"])


@pytest.mark.parametrize(("flags", "spinodal"), [("", 0), ("--punctured 1200", 0.42944)])
def test_an_empty_column_matters_only_if_it_is_sent(run_json, plain, flags, spinodal):
    theory, simulated = both_commands(run_json, np.pad(plain, [(0, 0), (0, 1)]), flags, 0.3)
    assert theory["spinodal"] == pytest.approx(spinodal, abs=3e-5)
    assert (simulated["frame_errors"] == 0) == (spinodal > 0)


def test_a_mirror_of_two_bits_is_settled_by_its_reserved_one(plain):
    code = mn.Code.from_checks(np.hstack([plain[:, :1], plain]), [0, 1])
    assert mn.simulate(code, mn.Erasure(0), frames=30, max_iterations=50).frame_errors == 0


def test_a_matrix_of_zeros_has_no_threshold(run):
    mn.write_matrix("h.npz", np.zeros((3, 6)))
    assert "no ones" in run("threshold --matrix h.npz", status=2)


def test_flooding_does_not_swing_between_two_punctured_columns():
    base = [[1, 1, 2, 0, 0, 0], [1, 1, 1, 1, 0, 0], [1, 1, 0, 1, 2, 1], [1, 1, 0, 1, 1, 2]]
    ensemble = mn.Ensemble.protograph(base, [0, 1])
    channel = mn.Erasure(mn.thresholds(ensemble, "bec").spinodal / 2)
    rates = mn.simulate(mn.draw_code(ensemble, 1000, 0), channel, frames=30, max_iterations=100)
    assert rates.frame_errors == 0
