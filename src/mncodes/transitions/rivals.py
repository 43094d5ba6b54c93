"""Solutions between the blind one and the ferromagnet.

The ferromagnet's rival is the fixed point of greatest entropy. Where decoding goes in several
jumps, that may be an intermediate one, which a start of no knowledge does not reach.

So we find the thermodynamic transition against the rivals known so far, and try many starts just
below it. A solution's entropy is the ferromagnet's free energy less its own. If one has positive
entropy there, it has already overtaken the ferromagnet: its start is kept, and the transition is
found anew.
"""

import math
from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import combinations

from mncodes.basics.scoring import BLIND
from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import Known
from mncodes.saddle.faint import solve_from
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.background import stop_if_unwanted
from mncodes.transitions.search import NEARLY_ALL, Method, Transition, bisect, locate, search

# Only starts come of this search, and no threshold, so it may be rough.
_MAX_ITERATIONS = 3000
_RESOLUTION = 1e-5

_MANY_LINKS = 30
"""Of edge types at bits to edge types at checks. From so many on, a coarser grid saves time."""

_POSITIVE = 1e-7
"""An entropy, in nats a message bit, that rounding cannot explain."""

_EVEN_STARTS = (0.5, 0.8, 0.95)
"""Starts that know this share of every kind of bit."""

_MOST_SUBSETS = 62
"""Of the kinds of bit, to be tried as starts. Six kinds have so many, besides none and all."""


def intermediate_starts(
    ensemble: Ensemble, channel: type[Channel], transition: Transition, stability: float | None
) -> tuple[Known, ...]:
    """Starts that reach a solution which overtakes the ferromagnet sooner than the blind one does.

    Most ensembles have none, and a spinodal needs none. A coarse grid looks for them, and either
    solver of the saddle point can then use them.
    """
    if transition == "spinodal":
        return ()
    return _starts_of_stronger_rivals(ensemble, channel, stability)


@lru_cache(64)
def _starts_of_stronger_rivals(
    ensemble: Ensemble, channel: type[Channel], stability: float | None
) -> tuple[Known, ...]:
    """The starts that the search at the head of this file keeps."""
    solver = GridSolver(ensemble, 16 if len(ensemble.links) < _MANY_LINKS else 8)
    # Only a step well below the resolution shows that an iteration has come to rest.
    solve = partial(solve_from, solver, max_iterations=_MAX_ITERATIONS, tolerance=_RESOLUTION / 20)
    found: list[Known] = []

    def just_below_transition() -> float:
        """A noise level at which the ferromagnet still beats every rival that is `found` so far."""
        method = Method(solve, BLIND, NEARLY_ALL, intermediate=tuple(found))
        probes = search(method, channel, "thermodynamic", _RESOLUTION, stability)
        return max((locate(probes, "thermodynamic") or 0) - 2 * _RESOLUTION, 0)

    def met_at_lower_noise(top: float) -> Iterator[Known]:
        """Where the blind start gets stuck between the spinodal and the noise `top`, as starts."""
        step = top / 500  # the spinodal is needed only roughly
        low = step + bisect(lambda p: solve(channel(p), BLIND).ferromagnetic, top, step)
        if low >= top:
            return
        # Crowded towards the spinodal, where decoding gets furthest.
        for fraction in (0, 0.1, 0.25, 0.5, 0.75):
            solve(channel(low + fraction * (top - low)), BLIND)
            yield solver.known()

    p = 0 if stability == 0 else just_below_transition()
    if p == 0:
        return ()
    for start in [*met_at_lower_noise(p), *_EVEN_STARTS, *_known_kinds(ensemble)]:
        stop_if_unwanted()
        reached = solve(channel(p), start)
        if reached.converged and not reached.ferromagnetic and solver.entropy() > _POSITIVE:
            found.append(start)
            p = just_below_transition()
    return tuple(found)


def _known_kinds(ensemble: Ensemble) -> list[Known]:
    """Starts in which some kinds of bit are known, and nothing of the others.

    A start is set by edge type. So kinds with the same edge types form one *group*, which is the
    set of those types.
    """
    # Any further kinds are of bits that the receiver knows anyway.
    kinds = ensemble.bits[: ensemble.anatomy.size]
    groups = list(
        dict.fromkeys(frozenset(edge_type for edge_type, _ in kind.sockets) for kind in kinds)
    )
    if 2 ** len(groups) - 2 <= _MOST_SUBSETS:
        subsets = [list(c) for count in range(1, len(groups)) for c in combinations(groups, count)]
    else:
        subsets = _likely_subsets(ensemble, groups)
    blind = {link.type_at_bit: BLIND for link in ensemble.links}
    return [
        blind | {edge_type: 1.0 for group in subset for edge_type in group} for subset in subsets
    ]


def _likely_subsets(ensemble: Ensemble, groups: list[frozenset[str]]) -> list[list[frozenset[str]]]:
    """At most `_MOST_SUBSETS` subsets of the `groups` of bits, each group given by its edge types.

    What gets stuck is most likely a run of columns, or all the bits of one kind of check. An even
    selection of those is returned, and then the complement of each.
    """
    subsets = [groups[:cut] for cut in range(1, len(groups))]
    for check in ensemble.checks:
        at_check = {edge_type for edge_type, _ in check.sockets}
        # A link joins an edge type at the bits to one at the checks.
        at_bits = {link.type_at_bit for link in ensemble.links if link.type_at_check in at_check}
        subsets.append([group for group in groups if group & at_bits])
    stride = math.ceil(2 * len(subsets) / _MOST_SUBSETS)
    chosen = subsets[::stride]
    return chosen + [[group for group in groups if group not in subset] for subset in chosen]
