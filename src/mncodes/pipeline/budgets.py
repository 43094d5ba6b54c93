"""Memory (MB) and run time (minutes) to ask a cluster for: a few times what a job takes."""

import math

from mncodes.ensemble import Ensemble

BASE_MEMORY = 1000
BASE_MINUTES = 10

_PROBES = 12
"""Noise levels in a typical search."""


def _edges(ensemble: Ensemble, N: int) -> float:
    return N * sum(link.share for link in ensemble.links)


def _minutes(nanoseconds: float) -> int:
    return BASE_MINUTES + math.ceil(nanoseconds / 6e10)


def code_memory(ensemble: Ensemble, N: int) -> int:
    # GF(2) elimination holds two dense cores of M/8 rows, up to its own limit.
    cores = min((N / ensemble.rate / 8) ** 2 / 2, 2e9)
    return BASE_MEMORY + math.ceil((200 * _edges(ensemble, N) + cores) / 1e6)


def code_minutes(ensemble: Ensemble, N: int, trials: int) -> int:
    elimination = min((N / ensemble.rate / 8) ** 3 / 300, 1e12)
    return _minutes(trials * (3000 * _edges(ensemble, N) + elimination))


def tap_minutes(ensemble: Ensemble, N: int, trials: int, max_iterations: int) -> int:
    return _minutes(5 * _edges(ensemble, N) * trials * _PROBES * max_iterations)


def population_memory(ensemble: Ensemble, samples: int) -> int:
    return BASE_MEMORY + math.ceil(samples * (100 + 16 * len(ensemble.links)) / 1e6)


def population_minutes(ensemble: Ensemble, samples: int, starts: int, max_iterations: int) -> int:
    return _minutes(4 * len(ensemble.links) * samples * starts * _PROBES * max_iterations)


def grid_minutes(ensemble: Ensemble, size: int, max_iterations: int) -> int:
    return _minutes(30 * len(ensemble.links) * size**2 * max_iterations)


def experiment_minutes(settings: dict) -> int:
    """The slowest experiment takes a minute with ten trials of 10⁴ bits."""
    bits = settings.get("N", 0) * settings.get("trials", 1) + settings.get("samples", 0)
    return 6 * BASE_MINUTES + math.ceil(bits / 1e4 + settings.get("grid_size", 0) ** 2 / 4000)


def experiment_memory(settings: dict) -> int:
    bits = settings.get("N", 0) * settings.get("trials", 1)
    return 2 * BASE_MEMORY + math.ceil((bits * 1000 + settings.get("samples", 0) * 200) / 1e6)
