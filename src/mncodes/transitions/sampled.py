"""The one loop over the samples of the two methods that are random: TAP and Monte Carlo."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import Any, Literal, NamedTuple

import numpy as np

from mncodes.channels import Channel
from mncodes.transitions.search import Method, Probe, Transition, locate, search

INFORMED = 0.99
"""The fraction of bits known at the paper's start near the ferromagnet."""

_UNTIL_SETTLED = 10**6
"""Iterations. Both methods end a run once it makes no progress, which the slowest wave along the
longest chain does well before this."""


class Sample(NamedTuple):
    """One drawn code with its noise (a TAP `Trial`), or one `MonteCarloSolver`."""

    number: int
    solver: Any
    """Has `solve(channel, start, **settings)`, which returns a `Solution`."""
    rng: np.random.Generator
    """Shifts the noise levels that this sample's search tries, so that rounding averages out."""


def search_samples(
    samples: Iterable[Sample],
    channel: type[Channel],
    transition: Transition,
    resolution: float,
    stability: float | None = None,
    intermediate: Sequence[Any] = (),
    max_iterations: int | Literal["auto"] = "auto",
    **settings: Any,
) -> Iterator[tuple[Sample, list[Probe]]]:
    """Each sample, with the solutions that its search for the transition computed.

    A search begins at the median of the earlier ones' results, which saves most of its steps. Its
    blind start knows nothing at all. `intermediate` are further starts from which to seek the
    ferromagnet's rival. `max_iterations` caps each run; "auto" lets it go on while it progresses.
    `settings` go to each solver's `solve`.
    """
    cap = _UNTIL_SETTLED if max_iterations == "auto" else max_iterations
    found: list[float] = []
    for sample in samples:
        method = Method(
            solve=partial(sample.solver.solve, max_iterations=cap, **settings),
            blind=0.0,
            informed=INFORMED,
            offset=sample.rng.random(),
            guess=median(found) if found else None,
            intermediate=tuple(intermediate),
        )
        probes = search(method, channel, transition, resolution, stability)
        if p := locate(probes, transition):
            found.append(p)
        yield sample, probes
