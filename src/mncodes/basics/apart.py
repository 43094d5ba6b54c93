"""Running a library that may crash, or take all memory, in a process of its own."""

import faulthandler
import os
import pickle
import resource
import signal
import warnings
from collections.abc import Callable
from contextlib import suppress
from typing import BinaryIO, NoReturn, TypeVar

import psutil

Result = TypeVar("Result")


def apart(work: Callable[[], Result], room: int) -> Result:
    """What `work` returns or raises in a child that may take `room` more bytes.

    This is a bare fork, since multiprocessing allows a daemon, such as a Pool's worker, no child.
    """
    source, sink = os.pipe()
    with os.fdopen(source, "rb") as incoming, os.fdopen(sink, "wb") as outgoing:
        if (child := os.fork()) == 0:
            incoming.close()
            _answer(work, room, outgoing)
        try:
            outgoing.close()
            answer = pickle.load(incoming)
        except (EOFError, pickle.UnpicklingError):
            answer = RuntimeError("its reader crashed")
        finally:
            # The user's program may reap its children itself.
            with suppress(ProcessLookupError, ChildProcessError):
                os.kill(child, signal.SIGKILL)
                os.waitpid(child, 0)
    if isinstance(answer, Exception):
        raise answer
    return answer


def _answer(work: Callable[[], object], room: int, outgoing: BinaryIO) -> NoReturn:
    try:
        faulthandler.disable()
        warnings.simplefilter("ignore")
        with suppress(ValueError):  # a lower limit holds already
            most = psutil.Process().memory_info().vms + room
            resource.setrlimit(resource.RLIMIT_AS, (most, most))
        try:
            answer = work()
        except MemoryError:
            answer = RuntimeError("it declares far more than it holds")
        except Exception as error:
            answer = RuntimeError(str(error) or type(error).__name__)
        pickle.dump(answer, outgoing)
        outgoing.flush()
    finally:
        os._exit(0)
