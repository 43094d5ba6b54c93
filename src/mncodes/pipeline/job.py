"""One job: its log and progress, and the record that it leaves."""

import gc
import os
import signal
import sys
import time
import traceback
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, TextIO, TypeVar

from mncodes.basics.errors import InputError
from mncodes.pipeline.launcher import SOURCES_AT_START
from mncodes.pipeline.lifeline import end_with_owners
from mncodes.pipeline.provenance import setting
from mncodes.pipeline.records import Task, identity_of, origin_of, run_folders
from mncodes.pipeline.workspace import HOOK_IS_PENDING, unknown_snakemake

Item = TypeVar("Item")

_QUIET_SECONDS = 15
_END_OF_PREAMBLE = "# snakemake preamble end #########\n"


class Job:
    def __init__(self, name: str, log: TextIO) -> None:
        self._name, self._log = name, log
        self._started = self._last_shown = time.monotonic()

    def write(self, text: str, urgent: bool = False) -> None:
        """Log a line, and show it too if it is urgent or the terminal has long heard nothing."""
        now = time.monotonic()
        print(f"[{now - self._started:7.1f} s] {text}", file=self._log, flush=True)
        if urgent or now - self._last_shown > _QUIET_SECONDS:
            print(f"{self._name}: {text}", file=sys.stderr, flush=True)
            self._last_shown = now

    def warn(self, message: object, *_: object) -> None:
        self.write(f"warning: {message}", urgent=True)

    def progress(self, items: Iterable[Item], what: str) -> Iterator[Item]:
        for done, item in enumerate(items, 1):
            yield item
            self.write(f"{what} {done} done")


@contextmanager
def running(rule: Any) -> Iterator[Job]:
    """`rule` is a script's `snakemake`.

    Failures go to the log and the terminal; bad input goes without a traceback.
    """
    signal.signal(signal.SIGINT, signal.SIG_DFL)  # at once, even in a kernel, and without a word
    end_with_owners()
    # What runs is a copy of the script, below a preamble.
    copy = Path(sys.argv[0])
    _, marker, script = copy.read_text(encoding="utf-8").partition(_END_OF_PREAMBLE)
    if not marker:
        sys.exit(f"error: {unknown_snakemake('it marks the start of a script in another way')}")
    if HOOK_IS_PENDING in os.environ:
        sys.exit(f"error: {unknown_snakemake('it planned this run without our hook')}")
    task = Task(
        copy.name.split(".")[-2],
        script,
        dict(rule.params.items()),
        list(map(identity_of, rule.input)),
    )
    with Path(rule.log[0]).open("w", encoding="utf-8") as log:
        job = Job(rule.log[0], log)
        warnings.showwarning = job.warn  # type: ignore[assignment]
        job.write("started")
        try:
            _require_own_inputs(rule)
            yield job
            task.require_unchanged_sources(SOURCES_AT_START)
        except (InputError, MemoryError) as error:
            message = f"out of memory. {error}" if isinstance(error, MemoryError) else error
            print(message, file=log)
            sys.exit(f"error: {message}")
        except Exception:
            traceback.print_exc(file=log)
            raise
        task.leave_records(rule.input, rule.output)
        job.write("finished")
    # The process ends here; spare it a last search of numba's objects for garbage.
    gc.freeze()


def _require_own_inputs(rule: Any) -> None:
    """A cluster's job can outlive the command that sent it, and write into a later run."""
    for path in rule.input:
        used = origin_of(path).get("config", {})
        is_own = run_folders(rule.config["run"], [path])
        if is_own and any(setting(rule.config, key) != value for key, value in used.items()):
            raise InputError(
                f"{path} was made with other settings. Is an old job still alive, or was the rule "
                "that makes it left out?"
            )
