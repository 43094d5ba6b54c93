"""Work on several cores whose result does not depend on their number."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Thread
from typing import Any


def in_order(run: Callable[..., Any], tasks: Iterable[tuple], workers: int) -> Iterator[Any]:
    """Yields `run(*task)` for each task, in their order, computed on `workers` threads.

    Only one more task than there are workers is handed out at a time, so the caller may stop early.
    """
    if workers == 1:
        yield from (run(*task) for task in tasks)
        return
    executor = ThreadPoolExecutor(workers)
    pending: deque[Future] = deque()
    try:
        for task in tasks:
            pending.append(executor.submit(run, *task))
            if len(pending) > workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        executor.shutdown(cancel_futures=True)


def in_background(work: Callable[[], Any]) -> Callable[[], Any]:
    """A function that waits for the result of `work`, which starts now on a thread of its own.

    It raises whatever `work` raised. An interrupted program does not wait for the thread.
    """
    future: Future = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error)

    Thread(target=run, daemon=True).start()
    return future.result
