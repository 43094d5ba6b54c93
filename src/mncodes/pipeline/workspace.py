"""Making a folder fit for Snakemake to run in, whatever happened there before."""

import atexit
import base64
import fcntl
import os
import shlex
import shutil
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

_STATE = Path(".snakemake")


def workflow_root() -> Path:
    """The folder of the Snakefile: inside an installed package, or the top of a checkout."""
    package = Path(__file__).parent.parent
    return package / "bundle" if (package / "bundle").is_dir() else package.parent.parent


def recover_from_killed_run() -> None:
    """Do what `--unlock` and `--rerun-incomplete` would, if no other run is alive here.

    Every run holds a shared lock that the system releases however the process ends.
    """
    # Without such locks, as on some network file systems, Snakemake's own advice applies.
    with suppress(OSError):
        _STATE.mkdir(exist_ok=True)
        alive = os.open(_STATE / "alive", os.O_RDWR | os.O_CREAT, 0o666)
        with suppress(BlockingIOError):
            fcntl.flock(alive, fcntl.LOCK_EX | fcntl.LOCK_NB)
            for leftover in [*_STATE.glob("locks/*"), *_unfinished_outputs()]:
                leftover.unlink(missing_ok=True)
        fcntl.flock(alive, fcntl.LOCK_SH)


def _unfinished_outputs() -> list[Path]:
    outputs = list(Path("results").rglob(".*.partial"))
    for marker in _STATE.glob("incomplete/*"):
        with suppress(ValueError):
            output = Path(base64.urlsafe_b64decode(marker.name).decode())
            if output.parts[:1] == ("results",) and ".." not in output.parts:
                outputs.append(output)
    return outputs


def avoid_spaces_in_interpreter_path() -> None:
    """Snakemake starts scripts with an unquoted `sys.executable`, so give it a plain alias."""
    if shlex.quote(sys.executable) == sys.executable:
        return
    folder = tempfile.mkdtemp(prefix="mncodes-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    interpreter = Path(sys.executable)
    Path(folder, "environment").symlink_to(interpreter.parent.parent)
    sys.executable = str(Path(folder, "environment", interpreter.parent.name, interpreter.name))


def writable_caches() -> dict[str, str]:
    """Environment variables that move caches into this folder, if the usual place is read-only."""
    try:
        cache = Path(os.environ.get("XDG_CACHE_HOME") or "~/.cache").expanduser() / "snakemake"
        cache.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=cache).close()
    except (OSError, RuntimeError):
        local = _STATE.resolve() / "cache"
        return {"XDG_CACHE_HOME": str(local), "MPLCONFIGDIR": str(local / "matplotlib")}
    return {}
