"""The log and progress of one job."""

import gc
import sys
import time
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import TextIO, TypeVar

from mncodes.errors import InputError

Item = TypeVar("Item")

_QUIET_SECONDS = 15


class Log:
    def __init__(self, name: str, file: TextIO) -> None:
        self._name, self._file = name, file
        self._started = self._last_shown = time.monotonic()

    def write(self, text: str) -> None:
        """Log a line, and show it too if the terminal has heard nothing for a while."""
        now = time.monotonic()
        print(f"[{now - self._started:7.1f} s] {text}", file=self._file, flush=True)
        if now - self._last_shown > _QUIET_SECONDS:
            print(f"{self._name}: {text}", file=sys.stderr, flush=True)
            self._last_shown = now

    def progress(self, items: Iterable[Item], what: str, total: int) -> Iterator[Item]:
        for done, item in enumerate(items, 1):
            yield item
            self.write(f"{what} {done} of {total} done")


@contextmanager
def logged(path: str) -> Iterator[Log]:
    """Failures go to the log and the terminal; bad input goes without a traceback."""
    with Path(path).open("w", encoding="utf-8") as file:
        log = Log(path, file)
        log.write("started")
        try:
            yield log
        except InputError as error:
            print(error, file=file)
            sys.exit(f"error: {error}")
        except Exception:
            traceback.print_exc(file=file)
            raise
        log.write("finished")
    # The process ends here; spare it a last search of numba's objects for garbage.
    gc.freeze()
