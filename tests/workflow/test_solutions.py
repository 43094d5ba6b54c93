"""One small study of solutions: its rows, and what a change computes anew."""

import json
import re

import pytest
from sandbox import Sandbox

import mncodes as mn
from mncodes.formats.tables import read_table

pytestmark = pytest.mark.xdist_group("solutions")

# With L = 1 it has no thresholds, so the study has no other jobs.
ENTRY = {"K": 1, "C": 2, "L": 1, "bias": 0.3, "name": "007"}
STUDY = {
    "seed": 5,
    "ensembles": [ENTRY],
    "methods": ["grid", "monte_carlo", "tap"],
    "solutions": {"noise": [0.1], "known": [0.5]},
    "tap": {"N": 300, "trials": 2, "max_iterations": "auto"},
    "monte_carlo": {"samples": 1000, "starts": 1, "max_iterations": 3},
}


def options(sandbox, **changes):
    (sandbox.folder / "study.json").write_text(json.dumps(STUDY | changes))
    return ["--configfile", "config/smoke.yaml", "study.json"]


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    sandbox = Sandbox(tmp_path_factory.mktemp("solutions"))
    sandbox.printed = sandbox.snakemake("--report=r.html", "--report-after-run", *options(sandbox))
    return sandbox


@pytest.mark.filterwarnings("ignore:the run met its cap")
@pytest.mark.parametrize(
    ("method", "own"),
    [("grid", {}), ("tap", {"N": 300}), ("monte_carlo", {"samples": 1000, "max_iterations": 3})],
)
def test_the_first_trial_is_what_solve_gives(study, method, own):
    ensemble, channel = mn.Ensemble.regular(1, 2, 1, bias=0.3), mn.BinarySymmetric(0.1)
    found = mn.solve(ensemble, channel, known=0.5, method=method, seed=5, **own)
    rows, bins = (
        read_table(study.run / f"tables/{name}.csv").query(f"method == '{method}' and trial != 1")
        for name in ("solutions", "solution_distributions")
    )
    [row] = rows.itertuples()
    assert (row.overlap, row.free_energy) == pytest.approx((found.overlap, found.free_energy))
    assert (row.iterations, row.converged) == (found.iterations, method != "monte_carlo")
    assert list(bins.distribution) == list(found.distributions.distribution)
    assert list(bins.share) == pytest.approx(list(found.distributions.share))


def test_each_trial_has_its_row_and_all_is_reported(study):
    rows = read_table(study.run / "tables/solutions.csv").fillna({"trial": -1})
    assert list(rows[["ensemble", "method", "trial", "sees_truth"]].itertuples(False, None)) == [
        ("007", "grid", -1, False),
        ("007", "monte_carlo", 0, False),
        ("007", "tap", 0, True),
        ("007", "tap", 1, True),
    ]
    assert rows.self_overlap.nunique() == 4
    assert "warning: the run met its cap of 3 iterations" in study.printed
    report = (study.folder / "r.html").read_text()
    for name in ("Your solutions", "solutions.png", "solutions.csv", "solution_distributions.csv"):
        assert name in report


@pytest.mark.parametrize(
    ("changes", "count", "part"),
    [
        ({"solutions": {"noise": [0.2, 0.1], "known": [0.5]}}, 4, "noise0.2"),
        ({"solutions": {"noise": [0.1], "known": [0, 0.5]}}, 4, "known0.0"),
        ({"ensembles": [ENTRY | {"name": "NA"}, ENTRY]}, 4, "NA_"),
        ({"tap": STUDY["tap"] | {"N": 400}}, 2, "/tap_"),
        (
            {
                "methods": "auto",
                "solutions": STUDY["solutions"] | {"field_scales": [2, 1]},
                "seed": 6,
            },
            1,
            "/monte_carlo_noise0.1_known0.5_scale2",
        ),
    ],
)
def test_a_change_computes_only_its_own_rows(study, changes, count, part):
    plan = study.snakemake("--dry-run", *options(study, **changes))
    parts = re.findall(r"wildcards: part=(\S+)", plan)
    assert len(parts) == count and all(part in name for name in parts), parts


def test_a_prior_too_sure_for_monte_carlo_is_refused_by_name(study):
    asked = {"noise": [0.1], "field_scales": [50]}
    changes = options(study, run="sure", methods="auto", solutions=asked)
    printed = study.snakemake(*changes, succeeds=False)
    assert "error: 007 at noise 0.1 and field scale 50: Monte Carlo cannot hold" in printed
