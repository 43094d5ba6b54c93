"""What to ask a cluster for: a few times what a job takes."""

import math
from typing import NamedTuple

from mncodes.ensemble import Ensemble
from mncodes.ensemble.spelling import ensemble_from

TRIALS_A_JOB = 10

_PROBES = 12
"""Noise levels in a typical search."""

_LONG_RUN = 2000
"""Iterations to allow for a frame or a noise level, where no cap is stated."""


class Budget(NamedTuple):
    memory: int
    """In MB."""
    minutes: int


LIGHT = Budget(1000, 10)


def _beyond_light(size: float, nanoseconds: float) -> Budget:
    return Budget(
        LIGHT.memory + math.ceil(size / 1e6), LIGHT.minutes + math.ceil(nanoseconds / 6e10)
    )


def _iterations(settings: dict) -> int:
    return _LONG_RUN if settings["max_iterations"] == "auto" else settings["max_iterations"]


def drawing(ensemble: Ensemble, config: dict) -> Budget:
    _, checks, edges = ensemble.size_at(config["tap"]["N"])
    # GF(2) elimination holds two dense cores of M/8 rows, up to its own limit.
    cores, elimination = min((checks / 8) ** 2 / 2, 2e9), min((checks / 8) ** 3 / 300, 1e12)
    return _beyond_light(200 * edges + cores, TRIALS_A_JOB * (3000 * edges + elimination))


def decoding(ensemble: Ensemble, config: dict) -> Budget:
    *_, edges = ensemble.size_at(config["tap"]["N"])
    return _beyond_light(
        200 * edges, 5 * edges * TRIALS_A_JOB * _PROBES * _iterations(config["tap"])
    )


def sampling(ensemble: Ensemble, config: dict) -> Budget:
    samples, sweeps = config["monte_carlo"]["samples"], _iterations(config["monte_carlo"])
    links = len(ensemble.links)
    return _beyond_light(
        samples * (100 + 16 * links), 4 * links * samples * TRIALS_A_JOB * _PROBES * sweeps
    )


def solving(ensemble: Ensemble, config: dict) -> Budget:
    size, iterations = (config["grid"][key] for key in ("size", "max_iterations"))
    return _beyond_light(0, 30 * len(ensemble.links) * size**2 * iterations)


def one_solution(job: dict, config: dict) -> Budget:
    """A run to its cap takes no more than a search's many short ones."""
    steps = {"grid": [solving], "monte_carlo": [sampling], "tap": [drawing, decoding]}
    ensemble = ensemble_from(job["code"], job["bias"])
    memories, minutes = zip(*(step(ensemble, config) for step in steps[job["method"]]), strict=True)
    return Budget(max(memories), sum(minutes))


def measuring(settings: dict) -> Budget:
    """The slowest question takes a minute with ten trials of 10⁴ bits."""
    codes = [settings, settings.get("code", {}), *settings.get("codes", [])]
    bits = max(code.get("N", 0) for code in codes) * settings.get("trials", 1)
    bits += 2 * settings.get("sections", 0) * settings.get("checks", 0)
    samples, size = settings.get("samples", 0), settings.get("inset", settings).get("grid_size", 0)
    minutes = 50 + (bits + samples) / 1e4 + size**2 / 4000
    minutes += bits * settings.get("frames", 0) / 1e7
    if "frames" in settings and "max_iterations" in settings:
        # A file's size is not known here.
        minutes += (bits or 1e5) * settings["frames"] * _iterations(settings) / 1e10
    return _beyond_light(2e9 + 1000 * bits + 200 * samples, 6e10 * minutes)
