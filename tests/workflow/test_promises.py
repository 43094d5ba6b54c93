"""Snakemake's own features work as its manual says, and a rerun has its reason."""

import hashlib
import json
import os
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from oracles import ROOT
from sandbox import Sandbox

STUDY = {
    "run": "smoke",
    "ensembles": [{"K": 1, "C": 2, "L": 3, "channel": "bec"}],
    "methods": ["tap"],
    "tap": {"N": 100, "trials": 2, "resolution": 0.01},
}
TABLE, FIGURE = "results/smoke/tables/study.csv", "results/smoke/figures/study.png"
REPRODUCE = [sys.executable, "-m", "mncodes", "reproduce", "--configfile", "config/smoke.yaml"]


def sandbox_with(config, folder):
    sandbox = Sandbox(folder)
    (folder / "config/smoke.yaml").write_text(json.dumps(config))
    return sandbox


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    sandbox = sandbox_with(STUDY, tmp_path_factory.mktemp("finished"))
    sandbox.printed = sandbox.snakemake("--report", "report.html", "--report-after-run")
    return sandbox


@pytest.fixture
def study(finished, tmp_path):
    shutil.copytree(finished.folder / "results", tmp_path / "results")
    return sandbox_with(STUDY, tmp_path)


def reasons_in(printed):
    return set(re.findall(r"^  (\d+ jobs?: .*)", printed, re.MULTILINE))


def command_in(sandbox, command):
    options = {"cwd": sandbox.folder, "env": sandbox.environment, "text": True}
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, **options)


def test_a_first_run_needs_no_excuse_and_its_report_is_whole(finished):
    assert "Forced" not in finished.printed and "Out of date" not in finished.printed
    report = (finished.folder / "report.html").read_text()
    assert all(name in report for name in ("study.png", "study.csv", "load_transmissions"))


def test_a_report_of_another_seeds_results_is_refused(study):
    printed = study.snakemake("--report", "report.html", "--config", "seed=7", succeeds=False)
    assert re.search(r"is not current: seed was \d+ and is 7", printed)
    assert not (study.folder / "report.html").exists()


def test_comments_and_docstrings_rerun_nothing(study):
    for name in ("src/mncodes/basics/errors.py", "workflow/scripts/decode_tap.py"):
        path = study.folder / name
        path.write_text(f'"""Other words."""\n\n# A remark.\n{path.read_text()}')
    style = study.folder / "src/mncodes/questions/toolkit/style.mplstyle"
    style.write_text(style.read_text().replace("\n", "  # a remark\n"))
    assert study.pending_rules() == set()


def test_a_dry_run_names_the_key_even_if_the_earlier_files_are_gone(study):
    changed = ["--dry-run", TABLE, "--config", "tap={resolution: 0.02}"]
    reason = "tap.resolution was 0.01 and is 0.02"
    assert reasons_in(study.snakemake(*changed)) == {f"2 jobs: {reason}"}
    for name in ("matrices", "channel", "tap"):
        shutil.rmtree(study.run / name)
    assert reasons_in(study.snakemake(*changed)) == {f"1 job: {reason}"}


def test_a_dry_run_names_the_module_the_input_and_the_package(study):
    with study.edited("src/mncodes/transitions/tabulate.py", lambda text: text + "edited = 1\n"):
        printed = study.snakemake("--dry-run", TABLE)
    assert "1 job: mncodes/transitions/tabulate.py has changed" in reasons_in(printed)
    with study.edited(TABLE, lambda text: text + "\n"):
        printed = study.snakemake("--dry-run", FIGURE)
    assert f"1 job: the input {TABLE} has changed" in reasons_in(printed)
    metadata = study.folder / "src/scipy-9.9.dist-info/METADATA"
    metadata.parent.mkdir()
    metadata.write_text("Name: scipy\nVersion: 9.9\n")
    [reason] = reasons_in(study.snakemake("--dry-run", TABLE))
    assert re.fullmatch(r"\d+ jobs: scipy was [\d.]+ and is 9.9", reason)


def test_a_deleted_table_is_made_with_its_figure(study):
    (study.folder / TABLE).unlink()
    assert study.pending_rules(TABLE, FIGURE) == {"find_transitions", "plot_study"}


def test_omit_from_a_current_rule_omits_what_follows_it(study):
    (study.folder / FIGURE).unlink()
    assert "plot_study" in study.pending_rules()
    assert study.pending_rules("--omit-from", "decode_tap") == set()


def test_the_manual_redraws_a_figure_from_the_tables_at_hand(study):
    manual = (ROOT / "docs/workflow.md").read_text()
    [command] = re.findall(r"^snakemake (.*--allowed-rules.*)", manual, re.MULTILINE)
    arguments = shlex.split(command.replace("fig1a", "study"))
    with study.edited("src/mncodes/basics/errors.py", lambda text: text + "edited = 1\n"):
        assert re.findall(r"rule (\w+):", study.snakemake(*arguments)) == ["plot_study"]
        assert "decode_tap" in study.pending_rules(FIGURE)


def test_a_users_file_does_not_inherit_the_record_of_ours(study):
    [ours] = study.run.glob("matrices/*/0.npz")
    ours.write_bytes(ours.read_bytes() + b"\0")
    [target] = study.run.glob("channel/*/0.npz")
    (study.folder / "Snakefile").write_text(
        'module mn:\n    snakefile: "workflow/Snakefile"\n    config: config\n'
        "use rule * from mn exclude draw_matrices\n"
    )
    study.snakemake(str(target.relative_to(study.folder)), "--config", "tap={N: 200}", "seed=7")
    origin = json.loads(target.with_name(".0.npz.json").read_text())["origin"]
    assert origin["config"]["seed"] == 7 and "tap.N" not in origin["config"]


def test_reproduce_says_why_and_the_provenance_has_a_matrix_files_hash(tmp_path):
    asked = {"matrices": [{"file": "h.txt"}], "noise": [0.01], "frames": 30, "frames_per_job": 10}
    sandbox = sandbox_with({"run": "smoke", "error_rates": asked}, tmp_path)
    matrix, target = tmp_path / "h.txt", "results/smoke/tables/error_rates.csv"
    matrix.write_text("1 1 0 1 1 0 0\n1 0 1 1 0 1 0\n0 1 1 1 0 0 1\n")
    sandbox.snakemake(target)
    matrix.write_text("1 0 1 0 1 0 1\n0 1 1 0 0 1 1\n0 0 0 1 1 1 1\n")
    printed = command_in(sandbox, [*REPRODUCE, target]).stdout
    assert any("h.txt has changed" in reason for reason in reasons_in(printed)), printed
    assert "checkpoint" not in printed and "jobid" not in printed
    tables = json.loads((sandbox.run / "provenance.json").read_text())["tables"]
    digest = hashlib.sha256(matrix.read_bytes()).hexdigest()
    assert tables["error_rates.csv"]["sources"]["h.txt"] == digest


@pytest.mark.parametrize("place", ["results/smoke", "."])
def test_a_read_only_run_has_nothing_to_do_or_says_so(study, place):
    # A file's mode would not stop root. The mount is seen by this command alone.
    mount = f'mount --bind -o ro {place} {place} && cd "$PWD" && exec "$@"'
    read_only = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, "sh"]
    if not shutil.which("unshare") or command_in(study, [*read_only, "true"]).returncode:
        pytest.skip("this system allows no private mount")
    idle = command_in(study, [*read_only, *REPRODUCE])
    assert idle.returncode == 0 and "is up to date" in idle.stdout, idle.stdout
    assert "warning" not in idle.stdout.lower()
    if place == ".":
        (study.folder / FIGURE).unlink()
        refused = command_in(study, [*read_only, *REPRODUCE])
        assert refused.returncode and "results/smoke is read-only" in refused.stdout


def test_without_the_package_there_is_a_hint_to_install_it(study):
    missing = "raise ModuleNotFoundError(\"No module named 'mncodes'\")"
    (study.folder / "src/mncodes/__init__.py").write_text(missing)
    assert "pip install" in study.snakemake("--lint", succeeds=False)


# Stand-ins for a later Snakemake: each is run before its command line.
LATER = {
    "skips the hook": "Workflow._prepare_dag = property(own_method, lambda *_: None)",
    "lacks the hook": "del Workflow._prepare_dag",
    "ignores reasons": "DAG.update_needrun = do_nothing",
    "rewords the marker": "PythonScript.get_preamble = reworded",
}
STAND_IN = """
import snakemake.cli
from snakemake.dag import DAG
from snakemake.script import PythonScript
from snakemake.workflow import Workflow

own_method, preamble = Workflow._prepare_dag.__get__, PythonScript.get_preamble
async def do_nothing(*_): pass
def reworded(script): return preamble(script).replace("preamble end", "end of preamble")
{}
snakemake.cli.main()
"""


@pytest.mark.parametrize(
    ("later", "arguments", "symptom"),
    [
        ("skips the hook", ["--dry-run"], "without our hook"),
        ("skips the hook", ["--report=report.html"], "without our hook"),
        ("skips the hook", [TABLE, "--force"], "without our hook"),
        ("lacks the hook", [], "lacks the method _prepare_dag"),
        ("ignores reasons", ["--config", "seed=7"], "ignores our reasons"),
        ("rewords the marker", [TABLE, "--force"], "marks the start of a script"),
    ],
)
def test_a_later_snakemake_fails_loudly(study, later, arguments, symptom):
    study.environment["MNCODES_LAUNCHER"] = "off"
    python, _, _, *command = study.command(*arguments)
    ended = command_in(study, [python, "-c", STAND_IN.format(LATER[later]), *command])
    assert ended.returncode and "does not work with mncodes" in ended.stdout, ended.stdout
    assert symptom in ended.stdout


# A stand-in for conda. Its environment is this Python, which there seems to have another pandas.
CONDA = """#!/bin/sh
case "$1" in
info) echo '{"conda_prefix": "BASE", "platform": "linux-64"}' ;;
--version) echo conda 99.1.0 ;;
config) echo '{"get": {"channel_priority": "strict"}}' ;;
env) for prefix; do :; done; mkdir -p "$prefix/bin"; cp BASE/python "$prefix/bin" ;;
esac
"""


def add_conda(sandbox):
    base = sandbox.folder / "conda"
    for name, text in {
        "bin/conda": CONDA.replace("BASE", str(base)),
        "bin/activate": 'export PATH="$1/bin:$PATH"\n',
        "python": f'#!/bin/sh\nPYTHONPATH={base}:{sandbox.folder}/src exec {sys.executable} "$@"\n',
        "pandas-9.9.dist-info/METADATA": "Name: pandas\nVersion: 9.9\n",
    }.items():
        (base / name).parent.mkdir(parents=True, exist_ok=True)
        (base / name).write_text(text)
        (base / name).chmod(0o755)
    sandbox.environment["PATH"] = f"{base}/bin:{os.environ['PATH']}"
    sandbox.environment["MNCODES_LAUNCHER"] = "off"  # it would take this Python for its own


def test_with_conda_the_environments_file_stands_for_the_versions(study):
    add_conda(study)
    asked = ["results/smoke/tables/shannon.csv", "--sdm", "conda"]
    study.snakemake(*asked)
    provenance = json.loads((study.run / "provenance.json").read_text())
    assert provenance["tables"]["shannon.csv"]["versions"]["pandas"] == "9.9"
    assert "shannon.csv" not in provenance["outdated"] and "study.csv" in provenance["outdated"]

    (study.folder / "Snakefile").write_text(
        'module mn:\n    snakefile: "workflow/Snakefile"\n    config: config\nuse rule * from mn\n'
    )
    assert "Nothing to be done" in study.snakemake(*asked)
    with study.edited("workflow/envs/mncodes.yaml", lambda text: text.replace("3.11\n", "3.12\n")):
        assert "1 job: conda_environment has changed" in study.snakemake("--dry-run", *asked)
