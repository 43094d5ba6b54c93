"""Jobs as forks of one launcher: they must behave as processes of their own do."""

import json
import os
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

import psutil
import pytest
from sandbox import has_ended, wait_until

pytestmark = [
    pytest.mark.skipif(sys.platform != "linux", reason="only Linux has a launcher"),
    pytest.mark.xdist_group("launcher"),
]

OWNER = """
import os, sys
from mncodes.pipeline import launcher
launcher.start(*sys.argv[1:])
print(os.environ["MNCODES_LAUNCHER"], flush=True)
sys.stdin.read()
"""
REPORT = """
import json, os, sys
seen = [os.getpid(), os.environ["OWN"], hasattr(sys, "mark"), "seaborn" in sys.modules]
open("seen.json", "w").write(json.dumps(seen))
sys.mark = True
"""


@contextmanager
def launcher_in(folder, *modules):
    """The process that started a launcher, and the launcher's address."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", OWNER, *modules], cwd=folder, **pipes) as owner:
        yield owner, owner.stdout.readline().decode().strip()


@pytest.fixture(scope="module")
def shared(tmp_path_factory):
    folder = tmp_path_factory.mktemp("launcher")
    with launcher_in(folder) as (_, address):
        yield folder, address


def start_job(folder, address, script, threads=1):
    (folder / "script.py").write_text(f"import mncodes.pipeline.quick_start\n{script}")
    return subprocess.Popen(
        [sys.executable, "script.py"],
        cwd=folder,
        env=os.environ
        | {"MNCODES_LAUNCHER": address, "OWN": "mine", "OMP_NUM_THREADS": str(threads)},
        stderr=subprocess.PIPE,
        text=True,
    )


def is_forked(folder, address, threads=1):
    with start_job(folder, address, REPORT, threads) as job:
        assert job.wait() == 0
    pid, *seen = json.loads((folder / "seen.json").read_text())
    assert seen == ["mine", False, False]
    return pid != job.pid


def test_a_fork_has_its_jobs_environment_and_nothing_of_the_job_before(shared):
    assert is_forked(*shared) and is_forked(*shared)


def test_a_job_with_other_needs_runs_by_itself(shared, tmp_path):
    folder, address = shared
    assert not is_forked(folder, address, threads=2)
    assert not is_forked(tmp_path, address)
    assert not is_forked(folder, f"{address}-gone")


def test_the_launcher_can_be_switched_off(tmp_path, monkeypatch):
    monkeypatch.setenv("MNCODES_LAUNCHER", "off")
    with launcher_in(tmp_path) as (owner, address):
        assert psutil.Process(owner.pid).children() == []
        assert not is_forked(tmp_path, address)


def test_jobs_run_although_the_launcher_fails(tmp_path):
    with launcher_in(tmp_path, "no_such_module") as (_, address):
        assert not is_forked(tmp_path, address)


@pytest.mark.parametrize(
    ("script", "status", "message"),
    [
        ("raise SystemExit(3)", 3, ""),
        ("raise SystemExit('error: bad input')", 1, "error: bad input"),
        ("1 / 0", 1, "ZeroDivisionError"),
        ("import os; os.kill(os.getpid(), 9)", 1, "killed or crashed"),
        ("import os, time; os.kill(os.getpid(), 15); time.sleep(600)", 1, "terminated"),
        ("import os; os._exit(0)", 1, "killed or crashed"),
    ],
)
def test_a_failure_of_the_fork_is_the_jobs(shared, script, status, message):
    job = start_job(*shared, script)
    assert message in job.communicate()[1]
    assert job.returncode == status


def test_a_killed_job_takes_its_fork_and_its_unfinished_file_along(shared):
    script = """
import os, time
from mncodes.formats.files import write_whole
with write_whole("table.csv"):
    os.symlink(str(os.getpid()), "pid")
    time.sleep(600)
"""
    with start_job(*shared, script) as job:
        wait_until((shared[0] / "pid").is_symlink)
        job.kill()
    fork = int((shared[0] / "pid").readlink().name)
    assert fork != job.pid
    wait_until(lambda: has_ended(fork))
    assert not list(shared[0].glob("*table.csv*"))


def test_a_killed_run_takes_its_launcher_along(tmp_path):
    with launcher_in(tmp_path) as (owner, address):
        [launcher] = psutil.Process(owner.pid).children()
        owner.kill()
    wait_until(lambda: has_ended(launcher.pid))
    assert not Path(address).parent.exists()
