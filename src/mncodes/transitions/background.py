"""A search on a second thread, which stops when its result is no longer wanted.

A thread cannot be ended from outside. So searches call `stop_if_unwanted` before they solve.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import CancelledError
from contextlib import contextmanager
from contextvars import ContextVar
from threading import Event

from mncodes.basics.threads import in_background
from mncodes.transitions.estimates import Estimate

_UNWANTED: ContextVar[Event | None] = ContextVar("unwanted", default=None)
"""Each thread sees a value of its own: its signal to stop, or None if it was not started here."""


@contextmanager
def searching_meanwhile(find: Callable[[], Estimate]) -> Iterator[Callable[[], Estimate]]:
    """Gives a function that waits for the result of `find`, which starts on another thread.

    When the `with` block is left, an unfinished search stops before its next noise level.
    """
    unwanted = Event()

    def find_while_wanted() -> Estimate:
        _UNWANTED.set(unwanted)
        return find()

    try:
        yield in_background(find_while_wanted)
    finally:
        unwanted.set()


def stop_if_unwanted() -> None:
    """Ends a search whose `searching_meanwhile` block was left. Does nothing in any other."""
    unwanted = _UNWANTED.get()
    if unwanted is not None and unwanted.is_set():
        raise CancelledError
