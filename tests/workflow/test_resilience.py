"""Kills, failed writes, and many jobs at once."""

import os
import resource
import signal
import subprocess
import sys
import time

import pytest
from sandbox import Sandbox

from mncodes.formats.files import write_whole
from mncodes.pipeline.records import record_of


def finished_outputs(sandbox):
    """Solver tables that have their records, with their times."""
    paths = [path for kind in ("csv", "npz") for path in sandbox.run.glob(f"*/*/*.{kind}")]
    return {path: path.stat().st_mtime_ns for path in paths if record_of(path)}


def test_one_core_after_a_failed_write_and_a_kill_gives_the_same_tables(smoke, tmp_path):
    sandbox = Sandbox(tmp_path)
    options = {"cwd": tmp_path, "env": sandbox.environment, "stderr": subprocess.DEVNULL}

    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    assert subprocess.run(
        sandbox.command("fig1b", cores=1), preexec_fn=small_disk, **options
    ).returncode
    assert not list(sandbox.run.rglob("*.npz"))

    victim = subprocess.Popen(sandbox.command("fig1b", cores=1), start_new_session=True, **options)
    while not (written := list(sandbox.run.glob("tap/*/0.csv"))):
        assert victim.poll() is None
        time.sleep(0.01)
    os.killpg(victim.pid, signal.SIGKILL)
    victim.wait()
    # As if the kill had come halfway through a write that was not atomic.
    written[0].write_text("method,K\n")
    finished = finished_outputs(sandbox)
    finished.pop(written[0], None)

    sandbox.snakemake("fig1b", cores=1)
    assert finished
    assert {path: path.stat().st_mtime_ns for path in finished} == finished
    assert len(sandbox.tables()) == 6
    assert sandbox.tables().items() <= smoke.tables().items()


def test_a_failed_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text("old")
    with pytest.raises(OSError, match="disk full"), write_whole(path) as file:
        file.write(b"ne")
        raise OSError("disk full")
    assert [(kept.name, kept.read_text()) for kept in tmp_path.iterdir()] == [("table.csv", "old")]


def test_jobs_that_start_at_once_on_a_cold_cache_all_succeed(tmp_path):
    script = "import mncodes; print(mncodes.Decoder([[1, 1]]).decode([3, -1]).bits)"
    environment = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for count in (5, 1):
        jobs = [
            subprocess.Popen(
                [sys.executable, "-c", script], env=environment, stdout=subprocess.PIPE
            )
            for _ in range(count)
        ]
        assert [job.communicate()[0] for job in jobs] == [b"[0 0]\n"] * count
    # Each kernel has a folder of its own, with one entry.
    folders = [entry.parent for entry in tmp_path.rglob("*.nbc")]
    assert 0 < len(folders) == len(set(folders))
