"""A threshold beside a waterfall is the code's own, or it is left out with the reason."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml
from matplotlib.figure import Figure
from oracles import PUBLISHED

import mncodes as mn
from mncodes.ensemble.spelling import ensemble_in
from mncodes.questions.user.error_rates import limits, plot
from mncodes.transitions.of_matrix import subject_of
from mncodes.transitions.thresholds import grid_threshold

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

DESIGNS = sorted(path.name for path in (PUBLISHED / "ensembles").glob("*.yaml"))


def design(name):
    return ensemble_in(yaml.safe_load((PUBLISHED / "ensembles" / name).read_text()))


def read_back(ensemble, N, path):
    """The ensemble of a drawn code's file, in which rows and columns are shuffled."""
    code, rng = mn.draw_code(ensemble, N, 0), np.random.default_rng(0)
    rows, columns = (rng.permutation(size) for size in code.H.shape)
    mn.write_matrix(path, code.H[rows][:, columns])
    punctured = ",".join(map(str, np.flatnonzero(columns < code.A.shape[1])))
    return subject_of({"file": str(path), "punctured": punctured}).ensemble


def on_erasures(ensemble):
    return grid_threshold(ensemble, mn.Erasure, "spinodal").p


@pytest.mark.slow
@pytest.mark.parametrize("name", DESIGNS)
def test_a_published_design_is_read_back_with_its_threshold(name, tmp_path):
    found = read_back(design(name), 10_000, tmp_path / "h.npz")
    assert on_erasures(found) == pytest.approx(on_erasures(design(name)), abs=1e-3)
    assert found.notes == ()


@pytest.mark.parametrize("name", ["awgn-rate0.5-N1000.yaml", "awgn-rate0.5-N10000.yaml"])
def test_a_short_code_with_sent_bits_is_read_back_with_its_threshold(name, tmp_path):
    found = read_back(design(name), 200, tmp_path / "h.npz")
    assert on_erasures(found) == pytest.approx(on_erasures(design(name)), abs=2e-3)
    assert found.notes == ()


def test_a_few_sent_bits_are_kept_apart_if_the_rows_rely_on_them(tmp_path):
    # All columns have one weight, so only the copies tell the sent ones from the rest.
    rows = {(1, 1, 1): 0.08, (3, 2, 2): 0.2, (3, 2, 0): 5.32 / 3}
    ensemble = mn.Ensemble.irregular(rows, {(6, 1, True): 0.08, (6, 0, False): 0.92})
    found = read_back(ensemble, 2000, tmp_path / "h.npz")
    assert on_erasures(found) == pytest.approx(on_erasures(ensemble), abs=2e-3)


def drawn(rates, lines):
    """The places of the figure's vertical lines by their style, and its footnotes."""
    figure = Figure()
    plot.draw(figure, rates, lines)
    upright = [line for line in figure.axes[0].lines if list(line.get_ydata()) == [0, 1]]
    places = {line.get_linestyle(): line.get_xdata()[0] for line in upright}
    return places, " ".join(figure.get_supxlabel().split())


def waterfall(run, entry, N, noise):
    flags = f"--ensemble '{json.dumps(entry)}' -N {N} --channel bec --noise {noise}"
    rows = json.loads(run(f"simulate {flags} --frames 200 --iterations 100 --cores 1 --json"))
    rates = pd.DataFrame([rows | row for row in rows["sweep"]]).assign(code="c", notes=None)
    return rates, pd.DataFrame(limits.measure(entry | {"channel": "bec", "label": "c"}))


def gallager(column, row):
    return {"gallager": {"columns": [{"weight": column}], "rows": [{"weight": row}]}}


@pytest.mark.parametrize("N", [20, 100, 500])
def test_a_true_threshold_is_drawn_though_frames_decode_beyond_it(run, N):
    rates, lines = waterfall(run, gallager(3, 6), N, "0.3 0.4 0.43 0.435 0.45 0.5")
    assert (rates.frame_error_rate[rates.noise > 0.4295] < 1).any()
    places, footnotes = drawn(rates, lines)
    assert places == pytest.approx({"--": 0.42944, ":": 0.5}, abs=1e-4)
    assert footnotes == ""


def test_a_refuted_threshold_gives_way_to_a_note(run):
    rates, lines = waterfall(run, gallager(3, 6), 1000, "0.3 0.4 0.45")
    with pytest.warns(UserWarning, match="0.38, is not drawn.* at 0.4 it decoded"):
        places, footnotes = drawn(rates, lines.assign(spinodal=0.38))
    assert places == pytest.approx({":": 0.5})
    assert "the code refutes it" in footnotes
    # Errors grow from zero beyond a continuous transition, so the same rates do not refute that.
    assert "--" in drawn(rates, lines.assign(spinodal=0.38, continuous=True))[0]


def test_a_transition_at_the_stability_limit_is_marked_as_continuous():
    (row,) = limits.measure(gallager(2, 4) | {"channel": "bec", "label": "c"})
    assert row["continuous"]


def circulant(size, ones):
    return np.array([np.roll(np.isin(np.arange(size), ones), shift) for shift in range(size)], int)


# The lines of the projective plane of order 4, whose rank is 3² + 1.
PLANE = circulant(21, [0, 1, 4, 14, 16])
WITHOUT_THRESHOLD = [
    (PLANE, 11 / 21, "21 checks on 21 bits have rank 10, and make a (21, 11) code"),
    (np.vstack([PLANE, PLANE[:2]]), 11 / 21, "23 checks on 21 bits have rank 10"),
    (np.zeros((3, 6), int), 1, "no ones"),
    (np.kron(np.eye(3, dtype=int), [1, 1, 1]), 2 / 3, "never exact"),
]


@pytest.mark.parametrize(("H", "rate", "reason"), WITHOUT_THRESHOLD)
def test_a_matrix_without_a_threshold_is_still_plotted(run, tmp_path, H, rate, reason):
    mn.write_matrix("h.npz", H)
    if H.shape[0] > H.shape[1]:
        flags, source = "--matrix h.npz --no-transpose", {"transpose": False}
    else:
        flags, source = "--matrix h.npz", {}
    assert reason in run(f"threshold {flags}", status=2)
    run(f"simulate {flags} --channel bec --noise 0.1 --frames 10 --cores 1 --plot w.png")
    assert (tmp_path / "w.png").is_file()
    (row,) = limits.measure(source | {"file": "h.npz", "channel": "bec", "label": "c"})
    assert (row["spinodal"], row["shannon"]) == (None, pytest.approx(1 - rate))
    assert reason in row["notes"]


def test_a_missing_file_is_not_taken_for_a_code_without_a_threshold(tmp_path):
    with pytest.raises(mn.InputError, match="absent"):
        list(limits.measure({"file": str(tmp_path / "absent"), "channel": "bec", "label": "c"}))


@pytest.mark.slow
def test_a_study_finishes_without_thresholds(run, tmp_path):
    mn.write_matrix("plane.npz", PLANE)
    loose = {"rows": [{"K": 2, "L": 1}], "columns": [{"weight": 4}]}
    config = {
        "run": "mine",
        "ensembles": [{"name": "loose", "irregular": loose}, {"K": 3, "C": 3, "L": 2}],
        "error_rates": {
            "noise": [0.02],
            "lengths": [60],
            "frames": 10,
            "matrices": [{"file": "plane.npz"}],
        },
    }
    (tmp_path / "mine.json").write_text(json.dumps(config))
    run("reproduce --configfile mine.json --cores 1")
    results = tmp_path / "results/mine"
    lines = pd.read_csv(results / "tables/error_rates_limits.csv")
    assert lines.spinodal.isna().all()
    assert lines.shannon[:2].tolist() == pytest.approx([0.11003, 0], abs=1e-5)
    for notes, reason in zip(lines.notes, ["L must", "rate 1", "(21, 11) code"], strict=True):
        assert reason in notes
    assert len(pd.read_csv(results / "tables/error_rates.csv")) == 3
    assert (results / "figures/error_rates.png").is_file()
