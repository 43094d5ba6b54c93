"""A point's frames, shared among Snakemake's jobs."""

import json
import re
import shutil

import pytest
from sandbox import Sandbox

from mncodes.formats.tables import read_table

TABLE = "results/deep/tables/error_rates.csv"
ASKED = {"noise": [0.02, 0.045, 0.1], "lengths": [120], "frames": 1000, "frame_errors": 20}


@pytest.fixture
def sandbox(tmp_path):
    return Sandbox(tmp_path)


def run(sandbox, *flags, seed=0, target=TABLE, **changes):
    """The table, and the files of the jobs that sent frames for it."""
    asked = ASKED | {"max_iterations": 30, "frames_per_job": 150} | changes
    codes = [{"gallager": {"columns": [{"weight": 3}], "rows": [{"weight": 6}]}, "name": "g"}]
    config = {"run": "deep", "seed": seed, "ensembles": codes, "error_rates": asked}
    (sandbox.folder / "deep.json").write_text(json.dumps(config))
    printed = sandbox.snakemake(*flags, "--configfile", "deep.json", "--", target)
    sent = re.findall(r"output: \S+_noise([\d.]+/\d+-\d+)\.csv", printed)
    return (sandbox.folder / target).read_text(), sorted(sent)


def test_the_split_changes_no_count_and_finished_jobs_are_kept(sandbox):
    table, sent = run(sandbox)
    rows = read_table(sandbox.folder / TABLE)
    # One point runs to its last frame, one ends in a later round, and one in its first job.
    assert rows.frames[0] == 1000 > rows.frames[1] > 300 > 150 > rows.frames[2]
    assert [job for job in sent if job.startswith("0.1/")] == ["0.1/0-150", "0.1/150-300"]
    assert run(sandbox) == (table, [])

    lost = sandbox.folder / "results/deep/parts/error_rates/g_bsc_N120_noise0.02/450-600.csv"
    lost.write_text(lost.read_text()[:-3])
    assert run(sandbox) == (table, ["0.02/450-600"])

    longer, sent = run(sandbox, frames=1200)
    assert sent == ["0.02/1050-1200", "0.02/900-1050"]
    assert run(sandbox, frames=1200, frames_per_job=1200)[0] == longer != table


def test_a_change_is_seen_through_the_rounds_even_if_their_files_are_gone(sandbox):
    first, _ = run(sandbox, noise=[0.045])
    second, _ = run(sandbox, noise=[0.045], seed=1)
    shutil.rmtree(sandbox.folder / "results/deep/parts")
    assert run(sandbox, noise=[0.045])[0] == first != second


def test_rounds_work_in_a_module_with_a_prefix_and_other_names(sandbox):
    (sandbox.folder / "Snakefile").write_text(
        'module mn:\n    snakefile: "workflow/Snakefile"\n    config: config\n    prefix: "inner"\n'
        "use rule * from mn as mn_*\n"
        # A second statement reads the module again, and both must share one lock.
        "use rule send_frames from mn as mn_send_frames with:\n    priority: 9\n"
    )
    flags = ["--report", "report.html", "--report-after-run"]
    table, sent = run(sandbox, *flags, noise=[0.045], target=f"inner/{TABLE}")
    assert len(sent) > 2 and read_table(sandbox.folder / "inner" / TABLE).frame_errors[0] == 20
    assert "error_rates.csv" in (sandbox.folder / "report.html").read_text()
    assert run(sandbox, noise=[0.045], target=f"inner/{TABLE}") == (table, [])
