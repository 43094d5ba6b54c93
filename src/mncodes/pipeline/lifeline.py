"""Ending a process when the command that it works for ends, however that happens."""

import os
import threading
import time
from collections.abc import Callable
from contextlib import suppress

import psutil

OWNERS = "MNCODES_OWNERS"
"""The environment variable that lists the processes to watch."""


def owning() -> dict[str, str]:
    """The environment that ties a child to this process, and to this one's owners."""
    return {OWNERS: f"{os.environ.get(OWNERS, '')} {os.getpid()}"}


def end_with_owners(end: Callable[[], object] = lambda: os._exit(1)) -> None:
    numbers = os.environ.get(OWNERS, "").split()

    def watch() -> None:
        with suppress(psutil.NoSuchProcess):
            owners = [psutil.Process(int(number)) for number in numbers]
            while all(p.is_running() and p.status() != psutil.STATUS_ZOMBIE for p in owners):
                time.sleep(0.1)
        end()

    if numbers:
        threading.Thread(target=watch, daemon=True).start()
