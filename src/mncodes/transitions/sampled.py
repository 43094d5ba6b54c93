"""The starts of the two methods that sample: TAP and Monte Carlo."""

from collections.abc import Callable, Sequence
from statistics import median

import numpy as np

from mncodes.basics.scoring import Solution
from mncodes.channels import Channel
from mncodes.transitions.search import Method

INFORMED = 0.99
"""The fraction of bits known at the paper's start near the ferromagnet."""


def sampled_method(
    solve: Callable[[Channel, float], Solution],
    rng: np.random.Generator,
    earlier: Sequence[float | None] = (),
    intermediate: tuple = (),
) -> Method:
    """A blind start knows nothing at all. `earlier` holds this method's results for this point."""
    found = [p for p in earlier if p]
    guess = median(found) if found else None
    return Method(solve, 0.0, INFORMED, rng.random(), guess, intermediate)
