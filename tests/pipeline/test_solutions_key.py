"""What the key `solutions` asks for, and what it refuses before any job starts."""

import subprocess
import sys

import pytest
import yaml
from oracles import ROOT

from mncodes import InputError
from mncodes.pipeline.config import load_config
from mncodes.pipeline.provenance import by_last_name, setting
from mncodes.questions.user import solutions, study

FLIPS = "ensembles: [{K: 2, C: 4, L: 2}]\n"
MIXED = "ensembles: [{K: 2, C: 4, L: 2, channel: bec}, {K: 2, C: 4, L: 2}]\n"


def load(text):
    return load_config(ROOT, overrides={"run": "a"} | yaml.safe_load(text))


def runs(text):
    config = load(text)
    table = solutions.SOLUTIONS
    jobs = table.parts(**by_last_name({key: setting(config, key) for key in table.split_by}))
    assert len(jobs) == solutions.count_jobs(config)
    return [(j["channel"], j["method"], j["field_scale"], j["trial"]) for j in jobs.values()]


def test_an_unstated_method_is_the_grid_wherever_that_holds():
    text = MIXED + "solutions: {noise: [0.1], field_scales: [1, 2]}\nmonte_carlo: {starts: 2}"
    assert runs(text) == [
        ("bec", "grid", 1, None),
        ("bsc", "grid", 1, None),
        ("bsc", "monte_carlo", 2, 0),
        ("bsc", "monte_carlo", 2, 1),
    ]
    assert {method for method, _ in study.points(load(text))} == {"grid"}


def test_a_stated_grid_serves_any_scale_on_erasures():
    text = "ensembles: [{K: 2, C: 4, L: 2, channel: bec}]\nmethods: [Grid]\n"
    assert runs(text + "solutions: {noise: [0.7], field_scales: [2, 3]}") == [
        ("bec", "grid", 1, None)
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("solutions: {noise: [0.1]}", "solutions: needs .* ensembles"),
        (FLIPS + "solutions: {known: [0, 1]}", "solutions: needs its noise"),
        (MIXED + "solutions: {noise: [0.7, 0.1]}", r"ensembles\[1\]: the flip rate .* not 0.7"),
        (FLIPS + "solutions: {noise: [-1]}", r"noise\[0\]: must be at least 0"),
        (FLIPS + "solutions: {noise: [0.1], known: [1.5]}", r"known\[0\]: must be at most 1"),
        (FLIPS + "solutions: {noise: [0.1], known: []}", "solutions.known"),
        (FLIPS + "solutions: {noise: [0.1], field_scales: [0]}", r"scales\[0\]: must be at least"),
        (FLIPS + "solutions: {noise: [0.1], field_scales: [.nan]}", "must be a number"),
        (
            MIXED + "methods: [tap, grid]\nsolutions: {noise: [0.1], field_scales: [1, 2]}",
            "solutions.field_scales: the grid holds only on Nishimori's condition",
        ),
        (
            "ensembles: [{K: 30, C: 30, L: 2}]\nmethods: [tap]\ntap: {N: 20}\n"
            "solutions: {noise: [0.1]}",
            r"tap.N: for ensembles\[0\]: N = 20 is too small",
        ),
        (
            FLIPS + "methods: [tap]\ntap: {trials: 60000}\nsolutions: {noise: [0.1, 0.2]}",
            "solutions: needs 120,000 jobs",
        ),
        ("methods: grid", r"methods: .* a list, such as \[grid, tap\], or auto"),
        ("methods: [auto]", r"methods\[0\]: must be one of"),
    ],
)
def test_a_fault_gets_one_line_that_names_it(text, cause):
    with pytest.raises(InputError, match=cause) as caught:
        load(text)
    assert "\n" not in str(caught.value)


def test_planning_solutions_loads_no_compiler():
    asked = yaml.safe_load(MIXED + "run: a\nmethods: [tap]\nsolutions: {noise: [0.1]}")
    program = (
        "import sys, pathlib, mncodes.pipeline.config as c;"
        f"c.load_config(pathlib.Path(), overrides={asked}); sys.exit('numba' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program], cwd=ROOT).returncode == 0
