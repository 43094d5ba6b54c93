"""Transitions from the Monte Carlo solver."""

from collections.abc import Iterator, Mapping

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
    max_iterations: int,
    measurements: int,
) -> Iterator[tuple[Sample, list[Probe]]]:
    """A search for each of the numbered random `streams`, on populations of so many `members`.

    A free energy is the mean over `measurements` sweeps.
    """
    stability = stability_limit(ensemble, channel)
    # A spinodal needs neither an accurate free energy nor the ferromagnet's other rivals.
    is_spinodal = transition == "spinodal"
    samples = (
        Sample(number, MonteCarloSolver(ensemble, members, rng), rng)
        for number, rng in streams.items()
    )
    return search_samples(
        samples,
        channel,
        transition,
        resolution,
        stability,
        intermediate=() if is_spinodal else intermediate_starts(ensemble, channel, stability),
        max_iterations=max_iterations,
        measurements=1 if is_spinodal else measurements,
    )
