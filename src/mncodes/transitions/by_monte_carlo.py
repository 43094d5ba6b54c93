"""Transitions from the Monte Carlo solver."""

from collections.abc import Iterator, Mapping
from typing import Literal

import numpy as np

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.sampled import Sample, search_samples
from mncodes.transitions.search import Probe, Transition


def search_populations(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    streams: Mapping[int, np.random.Generator],
    *,
    members: int,
    resolution: float,
    max_iterations: int | Literal["auto"],
    measurements: int,
    up_to: float | None = None,
    field_scale: float = 1.0,
) -> Iterator[tuple[Sample, list[Probe]]]:
    """For each of the numbered random `streams`, a solver and the solutions of its search.

    Each density is a population of so many `members`. A solution may take `max_iterations` sweeps
    over them, and its free energy is the mean over `measurements` more. A `Sample` holds the
    stream's number, its solver, and the stream itself, which also shifts the noise levels tried.
    A search ends at the noise `up_to`, if the ferromagnet still wins there. The decoder
    assumes `field_scale` times the true field of the noise.
    """
    stability = stability_limit(ensemble, channel)
    samples = (
        Sample(number, MonteCarloSolver(ensemble, members, rng, field_scale), rng)
        for number, rng in streams.items()
    )
    return search_samples(
        samples,
        channel,
        transition,
        resolution,
        up_to,
        intermediate=intermediate_starts(ensemble, channel, transition, stability),
        max_iterations=max_iterations,
        # A spinodal does not depend on the free energy.
        measurements=1 if transition == "spinodal" else measurements,
    )
