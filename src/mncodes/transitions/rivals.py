"""Solutions between the blind one and the ferromagnet.

The ferromagnet's rival is the fixed point of greatest entropy. Where decoding goes in several
jumps, that may be an intermediate one, which a start of no knowledge does not reach.
"""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import combinations

from mncodes.channels import Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import Known
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.search import BLIND, NEARLY_ALL, Method, bisect, locate, search

_MAX_ITERATIONS = 3000
_RESOLUTION = 1e-5
_POSITIVE = 1e-7
"""An entropy, in nats a message bit, that rounding cannot explain."""

_MOST_SUBSETS = 62
"""All that six kinds of bit have."""


@lru_cache(64)
def intermediate_starts(
    ensemble: Ensemble, channel: type[Channel], stability: float | None
) -> tuple[Known, ...]:
    """Starts that reach a solution which overtakes the ferromagnet sooner than the blind one does.

    Most ensembles have none. A coarse grid looks for them, and any solver can then use them.
    """
    solver = GridSolver(ensemble, 16 if len(ensemble.links) < 30 else 8)
    solve = partial(solver.solve, max_iterations=_MAX_ITERATIONS, tolerance=_RESOLUTION / 20)
    found: list[Known] = []

    def just_below_transition() -> float:
        method = Method(solve, BLIND, NEARLY_ALL, intermediate=tuple(found))
        probes = search(method, channel, "thermodynamic", _RESOLUTION, stability)
        return max((locate(probes, "thermodynamic") or 0) - 2 * _RESOLUTION, 0)

    def met_at_lower_noise(top: float) -> Iterator[Known]:
        """What the blind start reaches between the spinodal and `top`."""
        step = top / 500
        low = step + bisect(lambda p: solve(channel(p), BLIND).ferromagnetic, top, step)
        for fraction in (0, 0.1, 0.25, 0.5, 0.75) if low < top else ():
            solve(channel(low + fraction * (top - low)), BLIND)
            yield solver.known()

    p = 0 if stability == 0 else just_below_transition()
    for start in [*met_at_lower_noise(p), 0.5, 0.8, 0.95, *_known_kinds(ensemble)] if p else []:
        reached = solve(channel(p), start)
        if reached.converged and not reached.ferromagnetic and solver.entropy() > _POSITIVE:
            found.append(start)
            p = just_below_transition()
    return tuple(found)


def _known_kinds(ensemble: Ensemble) -> list[Known]:
    """Starts in which some kinds of bit are known, and nothing of the others."""
    kinds = ensemble.bits[: ensemble.anatomy.size]
    units = list(dict.fromkeys(frozenset(dict(kind.sockets)) for kind in kinds))
    if 2 ** len(units) - 2 <= _MOST_SUBSETS:
        subsets = [list(c) for size in range(1, len(units)) for c in combinations(units, size)]
    else:
        # What gets stuck is then most likely all the bits of a check, or a run of columns.
        subsets = [units[:cut] for cut in range(1, len(units))]
        for check in ensemble.checks:
            own = dict(check.sockets)
            edge_types = {link.type_at_bit for link in ensemble.links if link.type_at_check in own}
            subsets.append([unit for unit in units if unit & edge_types])
        subsets = subsets[:: -(-2 * len(subsets) // _MOST_SUBSETS)]
        subsets += [[unit for unit in units if unit not in subset] for subset in subsets]
    blind = {link.type_at_bit: BLIND for link in ensemble.links}
    return [blind | {edge_type: 1.0 for unit in subset for edge_type in unit} for subset in subsets]
