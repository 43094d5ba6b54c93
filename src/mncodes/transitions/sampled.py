"""The starts of the two methods that sample: TAP and Monte Carlo."""

from collections.abc import Callable

import numpy as np

from mncodes.channels import Channel
from mncodes.scoring import Solution
from mncodes.transitions.search import Method


def sampled_method(solve: Callable[[Channel, float], Solution], rng: np.random.Generator) -> Method:
    """A blind start knows nothing. The paper's start near the ferromagnet has 1% erased."""
    return Method(solve, blind=0.0, informed=0.99, offset=rng.random())
