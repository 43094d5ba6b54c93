"""Timing, and the row that reports it."""

import time
from collections.abc import Callable
from typing import Any

from mncodes.questions.toolkit.cases import rounded

Row = dict[str, Any]


def best_seconds(
    work: Callable[[], Any], repeats: int, clock: Callable[[], float] = time.process_time
) -> float:
    """The least of several timings, in CPU time by default. The first may include compilation."""
    timings = []
    for _ in range(repeats + 1):
        start = clock()
        work()
        timings.append(clock() - start)
    return min(timings)


def row(
    work: str,
    case: str,
    value: float,
    unit: str,
    peer: str | None = None,
    peer_value: float | None = None,
) -> Row:
    """`speedup` says how many times longer the peer takes."""
    ours = {"work": work, "case": case, "value": rounded(value, 3), "unit": unit}
    speedup = rounded(peer_value and peer_value / value, 3)
    return ours | {"peer": peer, "peer_value": rounded(peer_value, 3), "speedup": speedup}
