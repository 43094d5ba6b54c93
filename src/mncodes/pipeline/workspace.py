"""Making a folder fit for Snakemake to run in, whatever happened there before."""

import atexit
import fcntl
import os
import shlex
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path

from mncodes.basics.errors import InputError
from mncodes.formats.files import PARTIAL_NAME

_PATIENCE = 2
"""Seconds in which a run that has just been ended lets go of its lock."""

HOOK_IS_PENDING = "MNCODES_HOOK_IS_PENDING"
"""The environment variable that is set until records have had their say in Snakemake's plan."""


def unknown_snakemake(symptom: str) -> str:
    """The message for a Snakemake whose private parts are not those that the workflow rests on."""
    return (
        f"this release of Snakemake does not work with mncodes: {symptom}, so results cannot be "
        "known to be current. Install the release that requirements.lock names"
    )


def workflow_root() -> Path:
    """The folder of the Snakefile: inside an installed package, or the top of a checkout."""
    package = Path(__file__).parent.parent
    return package / "bundle" if (package / "bundle").is_dir() else package.parent.parent


def is_read_only(folder: Path) -> bool:
    return folder.is_dir() and not os.access(folder, os.W_OK)


@contextmanager
def writable_working_folder() -> Iterator[None]:
    """Work in a temporary folder of links to all that is here, if this one is read-only.

    Snakemake writes .snakemake/ even when it has nothing to do.
    """
    here = Path.cwd()
    if not (is_read_only(here) or is_read_only(here / ".snakemake")):
        yield
        return
    # As deep as this one, with links on each level, so that a path such as ../h.alist holds too.
    with tempfile.TemporaryDirectory(prefix="mncodes-") as top:
        mirror = Path(top, *here.parts[1:])
        (mirror / ".snakemake").mkdir(parents=True)
        for real, copy in zip([here, *here.parents], [mirror, *mirror.parents], strict=False):
            with suppress(PermissionError):  # a folder above may not be listed
                for name in set(os.listdir(real)) - set(os.listdir(copy)):  # noqa: PTH208
                    (copy / name).symlink_to(real / name)
        with chdir(mirror):
            yield


def claim_run(folder: Path) -> None:
    """Lock a run's folder until this process ends, and clear half-written files."""
    folder.mkdir(parents=True, exist_ok=True)
    lock, deadline = None, time.monotonic() + _PATIENCE
    while True:
        try:
            lock = lock or _open_lock(folder / ".lock")
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
            break
        except BlockingIOError:
            if time.monotonic() > deadline:
                raise InputError(
                    f"another run is writing {folder}; wait, or choose another `run`"
                ) from None
            time.sleep(0.05)
        except OSError as error:
            if not is_read_only(folder):
                warning = f"warning: cannot lock {folder} ({error}); run only one at a time"
                print(warning, file=sys.stderr)
            return
    for leftover in folder.rglob(".*.partial"):
        if PARTIAL_NAME.fullmatch(leftover.name):
            with suppress(OSError):  # in a folder that is read-only, or another user's
                leftover.unlink()


def _open_lock(path: Path) -> int:
    """The lock file's descriptor. One that another user made can be locked by reading it."""
    try:
        return os.open(path, os.O_RDWR | os.O_CREAT, 0o666)
    except OSError:
        if not path.is_file():
            raise
        return os.open(path, os.O_RDONLY)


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
        local = Path(".snakemake", "cache").resolve()
        return {"XDG_CACHE_HOME": str(local), "MPLCONFIGDIR": str(local / "matplotlib")}
    return {}
