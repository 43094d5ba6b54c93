"""The one loop over the samples of the two methods that are random: TAP and Monte Carlo."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from statistics import median
from typing import Any, Literal, NamedTuple

import numpy as np

from mncodes.basics.scoring import Score
from mncodes.channels import Channel
from mncodes.transitions.search import Method, Probe, Transition, locate, search

INFORMED = 0.99
"""The fraction of bits known at the paper's start near the ferromagnet."""

_CAPS = (2000, 10_000, 50_000, 250_000, 1_250_000)
"""Iterations, tried in turn. The last is enough for a slow wave along the longest chain."""

_NO_PROGRESS = 1e-9
"""A change in free energy, in nats a message bit, that rounding explains."""


class Sample(NamedTuple):
    """One drawn code with its noise (a TAP `Trial`), or one `MonteCarloSolver`."""

    number: int
    solver: Any
    """Has `solve(channel, start, **settings)`, which returns a `Score`."""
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
    caps = _CAPS if max_iterations == "auto" else (max_iterations,)
    found: list[float] = []
    for sample in samples:
        method = Method(
            solve=partial(_solve, partial(sample.solver.solve, **settings), caps),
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


def _solve(solve: Callable[..., Score], caps: Sequence[int], channel: Channel, start: Any) -> Score:
    """The solution under the first of the `caps` that lets it settle, or brings no more progress.

    A faint oscillation can drift for ever without settling, but it leaves the free energy as it is.
    """
    before = math.inf
    for cap in caps:
        solution = solve(channel, start, max_iterations=cap)
        is_over = solution.converged or solution.ferromagnetic
        if is_over or abs(solution.free_energy - before) < _NO_PROGRESS:
            break
        before = solution.free_energy
    return solution
