"""Starting local jobs as forks of one process that has imported the libraries.

Importing them takes longer than most jobs' work. So the process that Snakemake starts for a job
hands its script to the launcher, and waits. Where there is no launcher, it just goes on. Set
MNCODES_LAUNCHER=off to do without. This module imports no library, so that handing over is quick.
"""

import atexit
import gc
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import time
import traceback
from contextlib import suppress
from importlib import import_module
from multiprocessing.connection import Connection, wait
from pathlib import Path
from runpy import run_path
from typing import NoReturn

from mncodes.basics.environment import drop_foreign_settings
from mncodes.basics.fingerprint import change_times

SOURCES_AT_START = change_times()
"""Before this process, or the launcher that it is a fork of, imported anything that computes."""

_ADDRESS = "MNCODES_LAUNCHER"
_SERVE = f"from {__name__} import serve; serve()"

# Not seaborn, which only the jobs that draw may import.
_PRELOADED = (
    *("pandas", "scipy.optimize", "mncodes.pipeline.job", "mncodes.formats.storage"),
    *("mncodes.tap.trial", "mncodes.saddle.monte_carlo", "mncodes.transitions.by_grid"),
    "mncodes.simulation.simulate",
)

# As Snakemake sets them for a job of one thread. Libraries read them only when imported.
_ONE_THREAD = {
    f"{library}_NUM_THREADS": "1" for library in ("OMP", "GOTO", "OPENBLAS", "MKL", "NUMEXPR")
}


def start(*modules: str) -> None:
    """Start a launcher that also imports these modules. It ends when this process does."""
    # macOS's system libraries do not survive a fork.
    if sys.platform != "linux" or os.environ.get(_ADDRESS) == "off":
        return
    folder = tempfile.mkdtemp(prefix="mncodes-")  # which only this user can enter
    with socket.socket(socket.AF_UNIX) as listener:
        try:
            listener.bind(f"{folder}/launcher")
        except OSError:  # the path may be too long for a socket
            shutil.rmtree(folder)
            return
        listener.listen()
        launcher = subprocess.Popen(
            [sys.executable, "-P", "-c", _SERVE, str(listener.fileno()), *modules],
            stdin=subprocess.PIPE,
            pass_fds=[listener.fileno()],
            env=os.environ | _ONE_THREAD,
        )
        os.environ[_ADDRESS] = listener.getsockname()
    # However this process ends, the launcher's standard input closes, which is its signal.
    atexit.register(launcher.communicate)


def hand_over() -> None:
    """Have a fork run the script that this process runs, and end as that does; or else return."""
    address = os.environ.pop(_ADDRESS, "off")
    # The launcher's libraries are set to one thread.
    has_one_thread = os.environ.get("OMP_NUM_THREADS", "1") == "1"
    if fork := address != "off" and has_one_thread and _ask_for_fork(address):
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        try:
            fork.send((sys.argv[0], dict(os.environ)))
            sys.exit(fork.recv())
        except (EOFError, OSError):
            sys.exit("error: the job's process was killed or crashed; did memory run out?")


def _ask_for_fork(address: str) -> Connection | None:
    with suppress(EOFError, OSError), socket.socket(socket.AF_UNIX) as line:
        line.connect(address)
        fork = Connection(line.detach())
        if fork.recv() == _surroundings():
            return fork
        fork.close()
    return None


def _surroundings() -> tuple[str, str]:
    """These differ for a job in a conda environment, a container or a shadow folder."""
    return os.path.realpath(sys.prefix), os.path.realpath(os.curdir)


def serve() -> NoReturn:
    listener, modules = socket.socket(fileno=int(sys.argv[1])), [*sys.argv[2:], *_PRELOADED]
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches a fork through its job
    drop_foreign_settings()
    try:
        for module in modules:
            import_module(module)
        import_module("mncodes.kernels.jit").load_compiler()
        gc.freeze()  # or each fork's first collection would copy all these objects
        while wait([listener, sys.stdin.fileno()]) == [listener]:
            with Connection(listener.accept()[0].detach()) as job:
                if os.fork() == 0:
                    listener.close()
                    _work_for(job)
            _collect_ended_forks()
    finally:
        shutil.rmtree(Path(listener.getsockname()).parent, ignore_errors=True)
        _collect_ended_forks()
    os._exit(0)  # Snakemake's caller waits for this, and unloading the libraries is slow


def _collect_ended_forks() -> None:
    """Their time and memory then count towards the run's, as `time` reports it."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, os.WNOHANG)[0]:
            pass


def _work_for(job: Connection) -> NoReturn:
    try:
        signal.signal(signal.SIGTERM, lambda *_: sys.exit("error: the job was terminated"))
        job.send(_surroundings())
        path, environment = job.recv()
        threading.Thread(target=_end_with, args=[job], daemon=True).start()
        os.environ.clear()
        os.environ.update(environment)
        tempfile.tempdir = None  # the job may have a TMPDIR of its own
        status = _status_of(path)
        sys.stdout.flush()
        sys.stderr.flush()
        job.send(status)
    finally:
        os._exit(0)


def _end_with(job: Connection) -> None:
    """Once a job is cancelled, its fork has a moment to remove what it was writing."""
    wait([job])
    os.kill(os.getpid(), signal.SIGTERM)
    time.sleep(1)
    os._exit(1)


def _status_of(path: str) -> str | int | None:
    """What the script would give to `sys.exit`."""
    try:
        run_path(path, run_name="__main__")
    except SystemExit as end:
        return end.code
    except Exception:
        return traceback.format_exc()
    return 0
