"""The thresholds of an ensemble at infinite length."""

import logging
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from mncodes.basics.errors import require_instance
from mncodes.basics.notes import warned
from mncodes.basics.seeding import require_seed, stream
from mncodes.channels import Channel, Gaussian, channel_named, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.monte_carlo import TOO_SURE, holds_fields
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.background import searching_meanwhile
from mncodes.transitions.bounds import (
    missed_start_bound,
    spinodal_from_faint_start,
    thermodynamic_bound,
)
from mncodes.transitions.by_grid import grid_estimate
from mncodes.transitions.by_monte_carlo import search_populations
from mncodes.transitions.estimates import GRID_ACCURACY, Estimate, bounded, mean_and_stderr
from mncodes.transitions.methods import method_for
from mncodes.transitions.notes import ensemble_notes, notes_for_any_prior, notes_on
from mncodes.transitions.search import (
    Probe,
    Transition,
    locate,
    rests_on_cap,
    seen_between,
    verdicts_of,
)

_ACCURACY = {"grid": GRID_ACCURACY, "monte_carlo": 1.5e-3}
"""The usual error of each method, in flip rate or erasure rate."""
_SIGMA_SCALE = 4
"""Thresholds in sigma spread over a wider range, and their errors are so many times larger."""

_SAMPLES = 100_000
"""Members of each Monte Carlo population, as in the published figures."""
_STARTS = 3
"""Independent Monte Carlo searches, whose scatter gives the error."""
_RESOLUTION = 5e-4
"""In p, of each of those searches: a third of the method's usual error."""

_PATIENCE = 1
"""Seconds after which a search tells of each grid that it has finished."""

_FINEST_WORK = 2_000_000
"""The cost of one iteration up to which a grid is refined. An iteration is a number of steps, most
of which combine two densities at a cost of size²."""

OFF_NISHIMORI = (
    "the thermodynamic transition and the stability limit are not given for a wrong prior, since "
    "both are found here from Nishimori's condition"
)
_AT_THE_BOUND = (
    "few errors remain up to where even the right prior stops being exact, so that noise is given; "
    "errors grow from zero, and a wrong prior may leave some at less noise"
)


@dataclass(frozen=True)
class Thresholds:
    """What `thresholds` found, as noise levels: a flip rate, an erasure rate, or sigma.

    >>> found = mn.thresholds(mn.Ensemble.regular(3, 6, 3))
    >>> found.spinodal, round(found.thermodynamic, 4), round(found.shannon, 4)
    (None, 0.11, 0.11)
    """

    spinodal: float | None
    """Decoding from no knowledge succeeds below this. None if it never does, or `unknown`."""
    thermodynamic: float | None
    """The true message has the lowest free energy below this. None if it is `unknown`."""
    shannon: float
    stability: float | None = None
    """The true message is a stable solution below this. None if it always is."""
    accuracy: float = 0.0
    """How far the first two may be from the truth."""
    notes: tuple[str, ...] = ()
    """Reasons for care. Each is also issued as a warning."""
    rate: float | None = None
    information_rate: float | None = None
    unknown: tuple[str, ...] = ()
    """Which of the thresholds are None because they could not be found. A note says why."""

    def __repr__(self) -> str:
        levels = {
            n: getattr(self, n) for n in ("spinodal", "thermodynamic", "shannon", "stability")
        }
        shown = [f"{name}={value and round(value, 6)}" for name, value in levels.items()]
        if self.notes:
            shown.append("see its notes")
        return f"Thresholds({', '.join(shown)})"


def thresholds(
    ensemble: Ensemble,
    channel: str = "bsc",
    method: str | None = None,
    *,
    field_scale: float = 1,
    seed: int = 0,
    progress: Callable[[], object] = lambda: None,
) -> Thresholds:
    """The noise that infinitely long codes of the `ensemble` can bear.

    `channel` is bsc, bec or awgn. `method` is grid, the default and the more precise, or
    monte_carlo, which uses `seed`. `progress` is called after each of the two transitions.

    `field_scale` is the field of the noise that the decoder assumes, over the true one. Except on
    erasures, any value but 1 leaves Nishimori's condition. Only the spinodal is then found, by
    Monte Carlo.

    >>> round(mn.thresholds(mn.Ensemble.gallager(3, 6), "bec").spinodal, 4)
    0.4294
    """
    kind = channel_named(channel)
    require_instance(
        "ensemble", ensemble, Ensemble, "Ensemble.regular(K, C, L)"
    ).require_ferromagnet()
    scale = kind.effective_scale(field_scale)
    chosen = method_for(method, scale, list(_ACCURACY))
    usual = usual_accuracy(chosen, kind)
    stability = stability_limit(ensemble, kind)
    if scale != 1:
        found = _with_wrong_prior(ensemble, kind, stability, require_seed(seed), scale)
        return replace(found, notes=warned(found.notes))
    seen: dict[Transition, list[Probe]] = {"spinodal": [], "thermodynamic": []}

    def find(transition: Transition) -> Estimate:
        if chosen == "grid":
            return grid_threshold(ensemble, kind, transition, seen[transition])
        return _by_monte_carlo(ensemble, kind, transition, stability, require_seed(seed))

    # The thermodynamic search runs on a second thread, and stops if it is not waited for.
    with searching_meanwhile(partial(find, "thermodynamic")) as wait_for_thermodynamic:
        spinodal = find("spinodal")
        progress()
        # The thermodynamic transition lies between the spinodal and the stability limit.
        is_continuous = stability is not None and spinodal.p == stability
        thermodynamic = spinodal if is_continuous else wait_for_thermodynamic()
    progress()

    # How far an unwanted search came is a matter of chance.
    probes = seen["spinodal"] + ([] if is_continuous else seen["thermodynamic"])
    bounds = {}
    if chosen == "monte_carlo":
        failed_at = (spinodal.p or 0.0) + _RESOLUTION
        bounds["spinodal"] = missed_start_bound(ensemble, kind, failed_at, _SAMPLES)
    bounds["thermodynamic"] = thermodynamic_bound(ensemble, kind, thermodynamic.p or 0.0, probes)
    unknown = {name: reason for name, reason in bounds.items() if reason}
    lower = None if "spinodal" in unknown else spinodal.p
    upper = None if "thermodynamic" in unknown else thermodynamic.p or 0.0
    shannon = shannon_limit(kind, ensemble.information_rate)
    errors = [usual] if "spinodal" in unknown else [usual, spinodal.error]
    if upper is not None:
        # The true values rise in this order, so a step down is an error of at least that size.
        errors += [thermodynamic.error, (lower or 0.0) - upper, upper - shannon]
    accuracy = max(errors)
    notes = notes_on(ensemble, kind, "spinodal", spinodal, stability, probes)
    # Where the two transitions are one, so are their notes.
    if upper is not None and not is_continuous:
        notes += notes_on(ensemble, kind, "thermodynamic", thermodynamic, stability, probes)
    notes += [*unknown.values(), *accuracy_notes(accuracy, chosen, kind)]
    rates = ensemble.rate, ensemble.information_rate
    return Thresholds(
        lower, upper, shannon, stability, accuracy, warned(notes), *rates, unknown=tuple(unknown)
    )


def _with_wrong_prior(
    ensemble: Ensemble, channel: type[Channel], stability: float | None, seed: int, scale: float
) -> Thresholds:
    """No prior beats the right one. So its `stability` limit still bounds the spinodal."""
    found = _by_monte_carlo(ensemble, channel, "spinodal", stability, seed, scale)
    notes = [*notes_for_any_prior(ensemble, "spinodal", found, stability), OFF_NISHIMORI]
    spinodal, unknown = found.p, ["thermodynamic", "stability"]
    accuracy = max(found.error, usual_accuracy("monte_carlo", channel))
    if found.p and not holds_fields(channel(found.p), scale):
        spinodal, unknown = None, ["spinodal", *unknown]
        notes.append(f"the spinodal is unknown: {TOO_SURE}; simulate a long code instead")
    elif stability and found.p == stability:
        notes.append(_AT_THE_BOUND)
    notes += accuracy_notes(accuracy, "monte_carlo", channel)
    shannon, rates = (
        shannon_limit(channel, ensemble.information_rate),
        (ensemble.rate, ensemble.information_rate),
    )
    return Thresholds(spinodal, None, shannon, None, accuracy, tuple(notes), *rates, tuple(unknown))


def shannon_alone(ensemble: Ensemble, channel: str, information_rate: float) -> Thresholds:
    """For a code of this `information_rate` that the `ensemble` does not describe."""
    return Thresholds(
        spinodal=None,
        thermodynamic=None,
        shannon=shannon_limit(channel_named(channel), information_rate),
        notes=warned(ensemble_notes(ensemble)),
        rate=ensemble.rate,
        information_rate=information_rate,
        unknown=("spinodal", "thermodynamic", "stability"),
    )


def grid_threshold(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    seen: list[Probe] | None = None,
) -> Estimate:
    """The transition, on grids as fine as the usual accuracy needs and the ensemble affords.

    The solutions on the finest grid join `seen`.
    """
    steps = GridSolver(ensemble, 8).steps  # of one iteration, the same on any grid
    sizes = [size for size in (16, 32, 64, 128, 256) if steps * size**2 <= _FINEST_WORK]
    accuracy = usual_accuracy("grid", channel)
    started = time.monotonic()

    def tell(size: int, p: float | None) -> None:
        if time.monotonic() > started + _PATIENCE:
            logging.getLogger("mncodes").info(f"{transition} on a grid of {size}: {p or 0:.5f}")

    estimate = partial(grid_estimate, ensemble, channel, transition, after_grid=tell, seen=seen)
    # It takes three grids to estimate an error.
    if len(sizes) >= 3:
        return estimate(sizes, accuracy=accuracy)
    # Such coarse grids are not worth a fine search.
    return estimate((8, 16, 32), resolution=accuracy, accuracy=accuracy)


def accuracy_notes(error: float, method: str, channel: type[Channel]) -> list[str]:
    """A note if the `error` in p is larger than is usual for the method, and otherwise none."""
    if error > usual_accuracy(method, channel):
        return [f"these thresholds are good only to about {error:.1g}"]
    return []


def usual_accuracy(method: str, channel: type[Channel]) -> float:
    """The usual error in p of the `method`, "grid" or "monte_carlo", on this channel."""
    return _ACCURACY[method] * (_SIGMA_SCALE if channel is Gaussian else 1)


def _by_monte_carlo(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    stability: float | None,
    seed: int,
    field_scale: float = 1.0,
) -> Estimate:
    """The mean transition of `_STARTS` independent searches.

    Its error is three standard errors, plus the most that a search left open between a win and a
    loss.
    """
    searches = search_populations(
        ensemble,
        channel,
        transition,
        {start: stream(seed, "thresholds", transition, start) for start in range(_STARTS)},
        members=_SAMPLES,
        resolution=_RESOLUTION,
        max_iterations="auto",
        measurements=20,
        up_to=stability,
        field_scale=field_scale,
    )
    all_probes = [probes for _, probes in searches]
    found = [locate(probes, transition) for probes in all_probes]
    capped = any(rests_on_cap(probes, transition) for probes in all_probes)
    ceiling = channel.ceiling if stability is None else stability
    # For each search, the noise levels of its last win and its first loss.
    seen = [seen_between(verdicts_of(probes, transition), ceiling) for probes in all_probes]
    left_open = max(
        max((p or 0) - won, lost - (p or 0)) for p, (won, lost) in zip(found, seen, strict=True)
    )
    mean, stderr = mean_and_stderr([p for p in found if p is not None])
    if len(set(found)) == 1:
        mean = found[0]  # a mean's rounding would move it off a stability limit
    elif mean is not None and None in found:
        left_open = max(left_open, mean)  # some searches never decoded
    p, error = bounded(mean, stability), 3 * (stderr or 0) + left_open
    # Monte Carlo can only wait for a faint start to grow. The grid solver knows if it will, with
    # the right prior, which no other beats.
    if transition == "spinodal" and (by_grid := spinodal_from_faint_start(ensemble, channel)):
        error = max(error, abs(by_grid - (p or 0)))
    return Estimate(p, error, capped)
