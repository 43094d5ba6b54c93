"""A threshold that is some other code's, or only a bound, is null and comes with the reason."""

import io

import numpy as np
import pandas as pd
import pytest
from erasure_oracle import nullity
from scipy.sparse import csr_array

import mncodes as mn
from mncodes.questions.user.error_rates import limits
from mncodes.transitions.of_matrix import subject_of
from mncodes.transitions.own_graph import has_thresholds_of

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TIE = "{protograph: {base: [[1,0,0,1,1],[2,0,3,1,0],[1,3,1,0,1],[1,0,3,0,0]], punctured: [1,4]}}"


def with_sums(count, seed=0):
    """Gallager's (3,6) code of rate 1/2, with so many sums of two rows as further checks."""
    H = mn.draw_code(mn.Ensemble.gallager(3, 6), 300, seed).H.toarray()
    return np.vstack([H, (H[:count] + H[count : 2 * count]) % 2])


def test_a_tie_leaves_the_thermodynamic_transition_unknown(run, run_json, tmp_path):
    flags = f"threshold --ensemble '{TIE}' --channel bec"
    found = run_json(flags)
    assert (found["thermodynamic"], found["unknown"]) == (None, ["thermodynamic"])
    assert "ties with" in " ".join(found["notes"])
    assert "thermodynamic  unknown" in run(f"{flags} --plot tie.png")
    assert (tmp_path / "tie.png").is_file()


@pytest.mark.parametrize("count", [1, 2, 5, 20, 75])
def test_nothing_exceeds_shannons_limit_at_the_true_rate(run_json, count):
    mn.write_matrix("h.npz", with_sums(count, seed=count))
    found = run_json("threshold --matrix h.npz --channel bec")
    assert (found["rate"], found["shannon"]) == pytest.approx((0.5, 0.5), abs=0.0025)
    # Sums of rows change neither the code nor its transition.
    assert found["thermodynamic"] in (None, pytest.approx(0.48815, abs=0.005))
    assert (found["spinodal"] is None) == (count > 2)


def test_unknown_thresholds_pass_through_every_output(run, tmp_path):
    mn.write_matrix("h.npz", with_sums(75))
    printed = run("threshold --matrix h.npz --channel awgn --csv --plot h.png")
    row = pd.read_csv(io.StringIO(printed)).iloc[0]
    assert row[["spinodal", "thermodynamic_ebn0_db", "stability"]].isna().all()
    assert row.shannon_ebn0_db == pytest.approx(0.187, abs=1e-3)
    assert "75 checks are sums of others" in row.notes
    assert (tmp_path / "h.png").is_file()
    (line,) = limits.measure({"file": "h.npz", "channel": "bec", "label": "c"})
    assert (line["spinodal"], line["shannon"]) == (None, pytest.approx(0.5))


def test_gallagers_own_construction_keeps_its_spinodal(run_json):
    # Each of its three bands of rows adds up to all ones, so two checks are redundant.
    band, rng = np.kron(np.eye(16, dtype=int), np.ones(6, int)), np.random.default_rng(0)
    mn.write_matrix("h.npz", np.vstack([rng.permutation(band, axis=1) for _ in range(3)]))
    found = run_json("threshold --matrix h.npz --channel bec")
    assert (found["spinodal"], found["shannon"]) == pytest.approx((0.42944, 46 / 96), abs=3e-5)
    assert found["thermodynamic"] is None  # the ensemble's 0.488 is beyond this code


def test_a_base_that_forces_redundancy_has_its_true_rate():
    # Three rows fix the first two columns, and leave a (3,12) code on the other four.
    base = [[2, 1, 0, 0, 0, 0], [1, 2, 0, 0, 0, 0], [2, 2, 0, 0, 0, 0], [1, 1, 3, 3, 3, 3]]
    ensemble = mn.Ensemble.protograph(base)
    found, code = mn.thresholds(ensemble, "bec"), mn.draw_code(ensemble, 400, 0)
    true_rate = nullity(code, 1.0, np.random.default_rng(0)) / code.H.shape[1]
    assert (found.rate, found.shannon) == pytest.approx((true_rate, 1 - true_rate), abs=0.005)
    left = mn.thresholds(mn.Ensemble.gallager(3, 12), "bec")
    assert found.thermodynamic == pytest.approx(left.thermodynamic, abs=3e-5)


def exported(ensemble, N, path, **options):
    code = mn.draw_code(ensemble, N, 0, **options)
    mn.write_matrix(path, code.H)
    return subject_of({"file": str(path), "punctured": f"0:{code.A.shape[1]}"})


@pytest.mark.parametrize("chain", [(3, 6, 3, 20, 4), (2, 4, 2, 20, 2), (1, 2, 3, 10, 3)])
def test_a_chains_file_does_not_get_the_threshold_of_its_profile(chain, tmp_path):
    subject = exported(mn.Ensemble.coupled(*chain), 2000, tmp_path / "h.npz")
    assert not subject.is_described
    assert "as in a coupled chain" in " ".join(subject.ensemble.notes)


@pytest.mark.parametrize("construction", ["random", "peg"])
def test_a_harmless_pattern_costs_no_threshold(construction, tmp_path):
    ensemble = mn.Ensemble.irregular({(1, 2): 6, (1, 3): 3, (3, 3): 4, (4, 2): 2}, {4: 1, 7: 1})
    assert exported(ensemble, 1500, tmp_path / "h.npz", construction=construction).is_described


@pytest.mark.parametrize(("weights", "is_own"), [((3, 6), True), ((4, 8), False), ((3, 7), False)])
def test_a_graph_confirms_only_its_own_thresholds(weights, is_own):
    graph = csr_array(mn.draw_code(mn.Ensemble.gallager(3, 6), 200, 0).H)
    assert has_thresholds_of(mn.Ensemble.gallager(*weights), graph, 0) == is_own


def test_a_bias_that_the_encoder_cannot_give_leaves_the_thresholds_unknown(run_json):
    mn.write_matrix("h.npz", np.random.default_rng(0).permutation(with_sums(0), axis=1))
    flags = "--matrix h.npz --channel bec --punctured 0:295 --bias 0.05"
    found = run_json(f"threshold {flags}")
    simulated = run_json(f"simulate {flags} --noise 0 --frames 1")
    assert found["spinodal"] is None
    assert found["information_rate"] == pytest.approx(simulated["information_rate"], abs=0.005)


def test_a_chain_that_only_its_bias_starts_does_not_get_its_profiles_spinodal(run, run_json):
    chain = "{K: 10, C: 20, L: 3, sections: 20, width: 2, bias: 0.05, channel: bec}"
    flags = run(f"export --ensemble '{chain}' -N 4000 chain.npz").partition("back with:")[2]
    assert "spinodal" in run_json(f"threshold {flags}")["unknown"]


@pytest.mark.parametrize(("sums", "has_spinodal"), [(4, True), (40, False)])
def test_the_rate_counts_sums_of_checks_however_few(run_json, sums, has_spinodal):
    H = mn.draw_code(mn.Ensemble.gallager(3, 6), 1000, 0).H.toarray()
    mn.write_matrix("h.npz", np.vstack([H, H[:sums] ^ H[sums : 2 * sums]]))
    found = run_json("threshold --matrix h.npz --channel bec")
    assert (found["rate"], found["shannon"]) == pytest.approx((0.5, 0.5))
    assert (found["spinodal"] is not None) == has_spinodal
    assert has_spinodal or "less than" not in " ".join(found["notes"])
