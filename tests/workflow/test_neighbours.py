"""Sharing a folder with other workflows, and being imported by one."""

import json
import os
import re
import shutil
import signal
import subprocess
import sys
import time

import psutil
import pytest
from oracles import ROOT
from sandbox import has_ended, wait_until

from mncodes.cli import main
from mncodes.formats.tables import read_table
from mncodes.pipeline.workspace import claim_run

STUDY = {
    "run": "mine",
    "ensembles": [{"K": 1, "C": 2, "L": 3, "channel": "bec"}],
    "grid": {"size": 8},
}
TABLE = "results/mine/tables/study.csv"
SNAKEMAKE = [sys.executable, "-m", "snakemake", "--cores=2"]

OTHER = """
rule other:
    output: "results/other.txt"
    shell: "echo first > {output}; until [ -e go ]; do sleep 0.1; done; echo second >> {output}"
"""


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.json").write_text(json.dumps(STUDY))
    return tmp_path


def test_another_live_workflow_keeps_its_lock_and_its_output(folder):
    (folder / "Snakefile").write_text(OTHER)
    other = subprocess.Popen(SNAKEMAKE)
    try:
        while not (folder / "results/other.txt").exists():
            assert other.poll() is None
            time.sleep(0.05)
        theirs = [*folder.glob(".snakemake/locks/*"), folder / "results/.other.1.partial"]
        ours = folder / "results/mine/.table.csv.1.partial"
        ours.parent.mkdir()
        for leftover in (ours, theirs[-1]):
            leftover.touch()
        assert main(["reproduce", TABLE, "--configfile", "mine.json", "--dry-run"]) == 0
        assert ours.exists()
        assert main(["reproduce", TABLE, "--configfile", "mine.json"]) == 0
        assert not ours.exists()
        assert len(theirs) > 1 and all(path.exists() for path in theirs)
    finally:
        (folder / "go").touch()
    assert other.wait() == 0
    assert (folder / "results/other.txt").read_text() == "first\nsecond\n"


def test_a_second_run_of_the_same_name_is_refused(folder, capfd):
    claim_run(folder / "results/mine")
    assert main(["reproduce", "--configfile", "mine.json"]) != 0
    assert "another run is writing results/mine" in "".join(capfd.readouterr())
    assert not list(folder.glob("results/mine/*/*/*.csv"))


def test_the_workflow_is_a_module_with_its_importers_config(folder):
    (folder / "Snakefile").write_text(
        'configfile: "theirs.json"\n'
        f'module mn:\n    snakefile: "{ROOT / "Snakefile"}"\n    config: config["mn"]\n'
        '    prefix: "inner"\n'
        "use rule * from mn as mn_*\n"
    )
    (folder / "theirs.json").write_text(json.dumps({"samples": 3, "mn": STUDY}))
    subprocess.run([*SNAKEMAKE, "mn_all"], check=True)
    assert read_table(folder / "inner" / TABLE).p[0] == pytest.approx(0.42944, abs=1e-4)
    provenance = json.loads((folder / "inner/results/mine/provenance.json").read_text())
    assert provenance["tables"]["study.csv"]["config"]["grid.size"] == 8


@pytest.fixture
def endless(folder):
    """Arguments for a run that is still sampling when the test is done with it."""
    slow = STUDY | {"methods": ["monte_carlo"], "monte_carlo": {"samples": 5e6, "starts": 1}}
    (folder / "slow.json").write_text(json.dumps(slow))
    return ["--configfile", "slow.json"]


def at_work(folder, command, **options):
    process = subprocess.Popen(command, stderr=subprocess.PIPE, text=True, **options)
    wait_until(lambda: list(folder.glob("results/mine/logs/monte_carlo/*/*.log")))
    return process, psutil.Process(process.pid).children(recursive=True)


@pytest.mark.parametrize("end", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL])
def test_ending_the_command_ends_its_jobs_without_a_traceback(folder, endless, end):
    for name in ("signal.py", "random.py"):
        (folder / name).write_text("raise SystemExit('the wrong module')")
    command = [sys.executable, "-m", "mncodes", "reproduce", *endless]
    process, jobs = at_work(folder, command, start_new_session=True)
    (os.killpg if end == signal.SIGINT else os.kill)(process.pid, end)
    assert "Traceback" not in process.communicate()[1]
    wait_until(lambda: all(has_ended(job.pid) for job in jobs))
    assert not list(folder.glob("results/mine/monte_carlo/*/*.csv"))


def test_a_module_has_one_writer_and_recovers_from_a_kill(folder, endless):
    (folder / "Snakefile").write_text(
        f'module mn:\n    snakefile: "{ROOT / "workflow/Snakefile"}"\n    config: config\n'
        "use rule * from mn\n"
    )
    process, jobs = at_work(folder, [*SNAKEMAKE, *endless])
    try:
        for second in (endless, [*endless, "--delete-all-output"]):
            refused = subprocess.run([*SNAKEMAKE, *second], capture_output=True, text=True)
            assert refused.returncode and "another run is writing" in refused.stderr
    finally:
        process.kill()
    wait_until(lambda: all(has_ended(job.pid) for job in jobs))
    process.communicate()
    quick = ["--config", "monte_carlo={samples: 1000}"]
    subprocess.run([*SNAKEMAKE, TABLE, *endless, *quick], check=True)
    assert read_table(folder / TABLE).samples[0] == 1000


def test_a_studys_report_is_clean_even_without_snakemakes_state(folder):
    assert main(["reproduce", "--configfile", "mine.json"]) == 0
    shutil.rmtree(folder / ".snakemake")
    assert main(["reproduce", "--configfile", "mine.json", "--report", "report.html"]) == 0
    report = (folder / "report.html").read_text()
    assert "study.png" in report and "System Message" not in report


def test_a_further_attempt_asks_for_more_memory(folder):
    (folder / "Snakefile").write_text(
        f'module mn:\n    snakefile: "{ROOT / "Snakefile"}"\n    config: {STUDY}\n'
        "use rule solve_grid from mn with:\n    log: '{point}.log'\n    params: settings={}\n"
    )
    target = "results/mine/grid/K1-C2-L3_bias0.5_bec_spinodal/0.csv"
    failed = subprocess.run([*SNAKEMAKE, target, "--retries=1"], capture_output=True, text=True)
    assert re.findall(r"mem_mb=(\d+)", failed.stderr) == ["1000", "2000"]


def test_a_run_that_is_reached_through_a_checkpoint_is_locked_too(folder):
    (folder / "Snakefile").write_text(
        f'module mn:\n    snakefile: "{ROOT / "Snakefile"}"\n    config: {STUDY}\n'
        'use rule * from mn as mn_*\ncheckpoint early:\n    output: touch("early")\n'
        f'rule late:\n    input: lambda _: [checkpoints.early.get().output[0], "{TABLE}"]\n'
    )
    claim_run(folder / "results/mine")
    refused = subprocess.run([*SNAKEMAKE, "late"], capture_output=True, text=True)
    assert refused.returncode and "another run is writing" in refused.stderr
