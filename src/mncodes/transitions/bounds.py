"""Where a search finds only a bound, which must not be given as the transition.

Each public function returns the reason as a note, or None if the value found is the transition.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from mncodes.basics.scoring import BLIND
from mncodes.channels import Channel, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import equations_of
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.search import Probe, free_energy_gap
from mncodes.transitions.seen import Seen

_NO_GAP = 1e-8
"""A gap in free energy, in nats a message bit, that is too close to rounding to name a winner."""

_BELOW = (0.1, 0.25, 0.5, 0.95)
"""The shares of a transition's noise at which to look for a tie. A random method sees the tie end
far later than the grid does."""

_SCATTER = 2
"""A code or population of n bits may need a capacity that is higher by this over √n than an
infinite one does. That is several standard deviations."""


def thermodynamic_bound(
    ensemble: Ensemble, channel: type[Channel], p: float, seen: Sequence[Probe] = ()
) -> str | None:
    """Why a thermodynamic transition that any method found at `p` is only an upper bound.

    `seen` has the grid solver's solutions so far.
    """
    spans = pairwise(share * p for share in (0, *_BELOW))
    if p and any(_is_tied(ensemble, channel, *span, Seen(seen)) for span in spans):
        return (
            "the thermodynamic transition is unknown: a state that leaves some bits unknown ties "
            "with the true message, so the free energies do not show where it takes over"
        )
    if ensemble.extra_rate and p > shannon_limit(channel, ensemble.information_rate):
        return (
            "the thermodynamic transition is unknown: the free energy counts redundant checks as "
            "independent, which puts it beyond Shannon's limit"
        )
    return None


def blind_rival_bound(
    ensemble: Ensemble, channel: type[Channel], stability: float | None
) -> str | None:
    """Why TAP's thermodynamic transition is only an upper bound: it has no intermediate starts."""
    if intermediate_starts(ensemble, channel, "thermodynamic", stability):
        return (
            "TAP gives only an upper bound on the thermodynamic transition: the rival here is an "
            "intermediate solution, which no blind start reaches"
        )
    return None


def missed_start_bound(
    ensemble: Ensemble, channel: type[Channel], failed_at: float, size: float
) -> str | None:
    """Why a spinodal of TAP or Monte Carlo is only a lower bound.

    `failed_at` is the least noise at which it did not decode, and `size` its N or its samples.
    """
    spinodal = spinodal_from_faint_start(ensemble, channel)
    if spinodal is None:
        return None
    if channel(failed_at).capacity - channel(spinodal).capacity <= _SCATTER / math.sqrt(size):
        return None
    return (
        "this method gives only a lower bound on the spinodal: decoding must grow from a faint "
        f"start, which a finite sample loses; the grid solver finds {spinodal:.4g}"
    )


@lru_cache(64)
def spinodal_from_faint_start(ensemble: Ensemble, channel: type[Channel]) -> float | None:
    """The grid solver's spinodal if it needs a faint start that other methods can lose, else None.

    They do follow it where all checks are alike, as in the paper's codes.
    """
    if not equations_of(ensemble).may_lose_start:
        return None
    return grid_transition(ensemble, channel, "spinodal", size=32, resolution=3e-5)


def _is_tied(ensemble: Ensemble, channel: type[Channel], low: float, p: float, seen: Seen) -> bool:
    """Whether a blind start rests in another state, with the free energy of the ferromagnet.

    That happens where some unknown bits have just as many checks to themselves. The slightest
    noise in those checks then leaves entropy, which may be far below what a solver can see.
    It is sought at the noise `p`, or wherever a solution was `seen` well above the level `low`.
    """
    if seen.decodes(p, informed=False):
        return False
    rival, truth = seen.both_starts((low + p) / 2, p) or (
        GridSolver(ensemble, 8).solve(channel(p), known, max_iterations=200)
        for known in (BLIND, 1.0)
    )
    return rival.converged and abs(free_energy_gap(rival, truth)) < _NO_GAP
