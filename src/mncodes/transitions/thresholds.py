"""The thresholds of an ensemble at infinite length."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from mncodes.channels import Channel, channel_named, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.errors import InputError, require_instance, require_integer
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.seeding import stream
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.estimates import mean_and_stderr
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import Transition, locate, search

_SAMPLES = 100_000
_STARTS = 3


@dataclass(frozen=True)
class Thresholds:
    """Noise levels: a flip rate, an erasure rate, or sigma."""

    spinodal: float | None
    """Decoding from no knowledge succeeds below this. None if it never does."""
    thermodynamic: float
    """The true message has the lowest free energy below this."""
    shannon: float


def thresholds(
    ensemble: Ensemble,
    channel: str = "bsc",
    method: str = "grid",
    *,
    seed: int = 0,
    progress: Callable[[], object] = lambda: None,
) -> Thresholds:
    """`channel` is bsc, bec or awgn. `method` is grid, which is the more precise, or monte_carlo.

    `progress` is called after each of the two transitions.
    """
    kind = channel_named(channel)
    require_instance(
        "ensemble", ensemble, Ensemble, "Ensemble.regular(K, C, L)"
    ).require_ferromagnet()
    chosen = str(method).lower().replace("-", "_")
    if chosen == "grid":
        find = partial(grid_transition, ensemble, kind)
    elif chosen == "monte_carlo":
        find = partial(_by_monte_carlo, ensemble, kind, seed=require_integer("seed", seed, 0))
    else:
        raise InputError(f"method must be grid or monte_carlo, not {method!r}")
    spinodal = find("spinodal")
    progress()
    thermodynamic = find("thermodynamic") or 0.0
    progress()
    return Thresholds(spinodal, thermodynamic, shannon_limit(kind, ensemble.information_rate))


def _by_monte_carlo(
    ensemble: Ensemble, channel: type[Channel], transition: Transition, seed: int
) -> float | None:
    found = []
    for start in range(_STARTS):
        rng = stream(seed, "thresholds", transition, start)
        solver = MonteCarloSolver(ensemble, _SAMPLES, rng)
        solve = partial(solver.solve, measurements=20 if transition == "thermodynamic" else 1)
        found.append(
            locate(search(sampled_method(solve, rng), channel, transition, 5e-4), transition)
        )
    return mean_and_stderr([p for p in found if p is not None])[0]
