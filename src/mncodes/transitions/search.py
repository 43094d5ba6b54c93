"""Choosing the noise levels at which to solve, so that they close in on a transition.

The ferromagnet *wins* at the noise levels below a transition, and loses above it:

    spinodal        it wins if a blind start reaches it; bisection finds where that ends
    thermodynamic   it wins if the *gap*, its free energy less its rival's, is negative; bisection
                    goes on until both solutions exist, and Brent's method then finds the zero

`search` only collects solutions, and `locate` reads the transition from them. So a transition can
be found again from a stored table of solutions.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from mncodes.basics.errors import InputError
from mncodes.basics.scoring import Score
from mncodes.channels import Channel
from mncodes.transitions.background import stop_if_unwanted

Transition = Literal["spinodal", "thermodynamic"]

Verdict = Literal["wins", "loses", "undecided"]
"""On the ferromagnet at one noise level. A run that the cap on iterations ends decides nothing."""

NEARLY_ALL = 1 - 1e-4
"""The share of bits that the grid solver's informed start knows. It is not 1, as `BLIND` is not 0,
since iteration would stay on the ferromagnet or the paramagnet even where that is unstable."""

_TIE = 1e-9
"""Free energies this close, in nats a message bit, are equal but for rounding. The ferromagnet
wins such a tie."""

_LARGEST_GAP = 1e3
"""Stands in for an infinite gap, since Brent's method needs finite values."""

_HOPELESS_NOISE = 1e6
"""A sigma at which the channel carries nothing, so that only the prior can have decoded."""


@dataclass(frozen=True)
class Method:
    """A solver and its two starts, each given by the fraction of bits that it knows."""

    solve: Callable[[Channel, Any], Score]
    """From a channel at one noise level, and a start, to the solution that is reached."""
    blind: float
    informed: float
    offset: float = 0.5
    """Bisection tries only the noise levels (k + offset)·resolution, for whole k."""
    guess: float | None = None
    """The noise level at which to look first."""
    intermediate: tuple[Any, ...] = ()
    """Further starts, which may reach a stronger rival of the ferromagnet than the blind one."""


class Probe(NamedTuple):
    """The solution that one start reached at the noise level `p`."""

    p: float
    informed: bool
    """Whether the start was the informed one. If not, the solution stands for the rival."""
    solution: Score
    is_intermediate: bool = False
    """Whether one of `Method.intermediate` reached it, in place of the blind start."""

    @property
    def start(self) -> str:
        """The start's name in a table."""
        if self.informed:
            return "informed"
        return "intermediate" if self.is_intermediate else "blind"


def search(
    method: Method,
    channel: type[Channel],
    transition: Transition,
    resolution: float,
    stability: float | None = None,
) -> list[Probe]:
    """Every solution that was computed on the way to the transition, by rising noise.

    No transition lies beyond the ferromagnet's `stability` limit. If it still wins there, the
    transition is continuous, and the search is over.
    """
    found: dict[tuple[float, bool], Probe] = {}

    def solve(p: float, informed: bool) -> Score:
        """The informed start's solution, or else the rival. Each is computed once, into `found`."""
        if (p, informed) not in found:
            stop_if_unwanted()
            if informed:
                found[p, informed] = Probe(p, informed, method.solve(channel(p), method.informed))
            else:
                found[p, informed] = _strongest_rival(method, channel, transition, p)
        return found[p, informed].solution

    def gap(p: float) -> float:
        return free_energy_gap(solve(p, informed=False), solve(p, informed=True))

    def wins(p: float) -> bool:
        if transition == "spinodal":
            return solve(p, informed=False).ferromagnetic
        return gap(p) < 0

    if stability is None or not wins(stability):
        ceiling = channel.ceiling if stability is None else stability
        low, high = _around_guess(wins, method, ceiling, resolution)
        # Both are run for the solutions that they leave in `found`.
        if transition == "spinodal":
            bisect(wins, high, resolution, method.offset, low)
        else:
            _close_in_on_zero(gap, low, high, ceiling, resolution)
    return [found[key] for key in sorted(found)]


def verdict_at(method: Method, channel: type[Channel], transition: Transition, p: float) -> Verdict:
    """The verdict at one more noise level than a search has tried."""
    stop_if_unwanted()
    probes = [_strongest_rival(method, channel, transition, p)]
    if transition == "thermodynamic":
        probes.append(Probe(p, informed=True, solution=method.solve(channel(p), method.informed)))
    return verdicts_of(probes, transition)[p]


def _strongest_rival(
    method: Method, channel: type[Channel], transition: Transition, p: float
) -> Probe:
    """What the blind start reaches, unless another start reaches a lower free energy.

    Other starts count only for the thermodynamic transition, and only if they do not decode.
    """
    blind = method.solve(channel(p), method.blind)
    rivals = [Probe(p, informed=False, solution=blind)]
    if transition == "thermodynamic" and not blind.ferromagnetic:
        for start in method.intermediate:
            reached = method.solve(channel(p), start)
            if not reached.ferromagnetic:
                rivals.append(Probe(p, informed=False, solution=reached, is_intermediate=True))
    return min(rivals, key=lambda probe: probe.solution.free_energy)


def free_energy_gap(rival: Score, informed: Score) -> float:
    """The ferromagnet's free energy less its rival's, from what the two starts reached.

    It is −∞ if even the blind start reached the ferromagnet, and +∞ if neither start did.
    """
    if rival.ferromagnetic:
        return -math.inf
    return informed.free_energy - rival.free_energy - _TIE if informed.ferromagnetic else math.inf


def locate(probes: list[Probe], transition: Transition) -> float | None:
    """The noise level of the transition that these solutions show.

    It lies between the ferromagnet's last win and its first loss. If it never loses, that is the
    highest level tried. If it never wins, a spinodal is None.
    """
    gaps = _gaps(probes, transition)
    low, high = _bracket(gaps)
    if high is None:
        return low
    if low is None:
        return None if transition == "spinodal" else high / 2
    if math.isinf(gaps[low]) or math.isinf(gaps[high]):
        return (low + high) / 2
    # Where the straight line through the two gaps crosses zero.
    return low + (high - low) * gaps[low] / (gaps[low] - gaps[high])


def rests_on_cap(probes: list[Probe], transition: Transition) -> bool:
    """Whether the cap on iterations cut short a solution that fixes the transition."""
    ends = _bracket(_gaps(probes, transition))
    return any(probe.p in ends and _is_cut_short(probe) for probe in probes)


def verdicts_of(probes: list[Probe], transition: Transition) -> dict[float, Verdict]:
    """The verdict at each noise level of these solutions."""
    verdicts: dict[float, Verdict] = {}
    for p, gap in _gaps(probes, transition).items():
        cut_short = [probe for probe in probes if probe.p == p and _is_cut_short(probe)]
        # An infinite gap rests on one start alone: the blind one decoded, or the informed one not.
        if gap == -math.inf:
            cut_short = []
        elif gap == math.inf and transition == "thermodynamic":
            cut_short = [probe for probe in cut_short if probe.informed]
        if cut_short:
            verdicts[p] = "undecided"
        else:
            verdicts[p] = "wins" if gap < 0 else "loses"
    return verdicts


def seen_between(verdicts: dict[float, Verdict], ceiling: float) -> tuple[float, float]:
    """The noise levels of the last win before the first loss, and of that loss.

    They are 0 without such a win, and the `ceiling` without a loss.
    """
    lost = min((p for p, verdict in verdicts.items() if verdict == "loses"), default=ceiling)
    wins = [p for p, verdict in verdicts.items() if verdict == "wins" and p <= lost]
    return max(wins, default=0.0), lost


def _is_cut_short(probe: Probe) -> bool:
    return not (probe.solution.converged or probe.solution.ferromagnetic)


def _gaps(probes: list[Probe], transition: Transition) -> dict[float, float]:
    """The gap at each noise level: negative where the ferromagnet wins. For a spinodal it is ±∞."""
    blind = {probe.p: probe.solution for probe in probes if not probe.informed}
    informed = {probe.p: probe.solution for probe in probes if probe.informed}
    if transition == "spinodal":
        return {p: -math.inf if found.ferromagnetic else math.inf for p, found in blind.items()}
    return {p: free_energy_gap(found, informed[p]) for p, found in blind.items()}


def _bracket(gaps: dict[float, float]) -> tuple[float | None, float | None]:
    """The noise levels of the ferromagnet's last win before its first loss, and of that loss.

    Either is None if there is no such level among the keys of `gaps`.
    """
    high = min((p for p, gap in gaps.items() if gap >= 0), default=None)
    return max((p for p in gaps if high is None or p < high), default=None), high


def bisect(
    holds: Callable[[float], bool],
    ceiling: float,
    resolution: float,
    offset: float = 0.5,
    low: float = 0.0,
) -> float:
    """The value in (low, ceiling) up to which `holds` is true, within `resolution`.

    Only values (k + offset)·resolution are tried, for whole k. With a random offset for each trial,
    the rounding averages out and shows in the error bar. The `ceiling` may be infinite.
    """
    high = ceiling
    while True:
        middle = (round(between(low, high) / resolution - offset) + offset) * resolution
        if not low < middle < high:
            return (low + high) / 2
        low, high = (middle, high) if holds(middle) else (low, middle)


def _around_guess(
    holds: Callable[[float], bool], method: Method, ceiling: float, resolution: float
) -> tuple[float, float]:
    """Two noise levels between which `holds` turns false; (0, ceiling) if the method has no guess.

    It steps away from the guess, twice as far each time, until it has passed the change. As in
    `bisect`, the levels tried are (k + offset)·resolution.
    """
    low, high = 0.0, ceiling
    if method.guess is not None:
        k, step = round(method.guess / resolution - method.offset), 1
        while low < (p := (k + method.offset) * resolution) < high:
            if holds(p):
                low, k = p, k + step
            else:
                high, k = p, k - step
            step *= 2
    return low, high


def between(low: float, high: float) -> float:
    """The next noise level of a bisection: the middle, or twice `low` while `high` is infinite."""
    if low > _HOPELESS_NOISE:
        raise InputError("no noise level makes decoding fail; is the bias too close to 0 or 1?")
    return (low + high) / 2 if high < math.inf else max(2 * low, 1.0)


def _close_in_on_zero(
    gap: Callable[[float], float], low: float, high: float, ceiling: float, resolution: float
) -> None:
    """Calls `gap` ever closer to its zero in (low, high). The caller keeps what the calls find.

    It bisects until both solutions exist at both ends. From there the gap is smooth, and Brent's
    method is quicker. Nothing is solved at 0 or at the `ceiling`, the highest noise there may be.
    """
    from scipy.optimize import brentq  # slow to import, and a spinodal does without

    def finite_gap(p: float) -> float:
        return min(max(gap(p), -_LARGEST_GAP), _LARGEST_GAP)

    # Rounding must not make a bracket of just one resolution look wider.
    while high - low > resolution * (1 + 1e-9):
        if low > 0 and high < ceiling and math.isfinite(gap(high) - gap(low)):
            brentq(finite_gap, low, high, xtol=resolution)
            return
        middle = between(low, high)
        low, high = (middle, high) if gap(middle) < 0 else (low, middle)
