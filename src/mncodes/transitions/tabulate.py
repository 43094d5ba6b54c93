"""The free-energy comparison: from the table of all solutions to the table of transitions.

A *point* is one transition of one ensemble on one channel. A *trial* is one search for it: on one
drawn code (TAP), with one random stream (Monte Carlo), or on one grid.

    solutions   a row for each noise level and start that a trial tried
    trials      a row for each trial, with the `p_measured` that its solutions show
    points      a row for each point and method, with the mean or extrapolation of its trials

The transition `p` is `p_measured`, unless that reaches the stability limit, which is then `p`; or
is only a bound, or no start decoded, which leaves `p` empty.

In all three, `sees_truth` says whether a start knew true bits, and `capped` counts the solutions
that the cap on iterations cut short. `noise` says how TAP drew its noise; it is no noise level.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from typing import Any

import pandas as pd

from mncodes.basics.notes import joined
from mncodes.basics.scoring import Score
from mncodes.channels import Channel, channel_named, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.bounds import blind_rival_bound, missed_start_bound, thermodynamic_bound
from mncodes.transitions.estimates import Estimate, bounded, extrapolate, mean_and_stderr
from mncodes.transitions.notes import notes_on
from mncodes.transitions.search import Probe, locate, rests_on_cap

_ENSEMBLE = ["K", "C", "L", "bias", "ensemble"]
POINT = ["method", *_ENSEMBLE, "channel", "transition", "rate", "information_rate"]
_TRIAL = [*POINT, "trial", "N", "samples", "grid_size"]
"""The columns that tell one point from another, and one trial from another."""

COLUMNS = [
    *["method", "K", "C", "L", "bias", "N", "trials", "rate", "information_rate"],
    *["p", "p_stderr", "p_shannon", "transition", "channel", "ensemble", "samples", "grid_size"],
    *["noise", "sees_truth", "capped", "p_stability", "notes", "p_measured", "p_measured_stderr"],
]


def tabulate(
    solutions: pd.DataFrame, ensembles: Mapping[str, Ensemble]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The tables of trials and of points. `ensembles` gives each ensemble by its name."""
    trials, points = [], []
    for point, of_point in _groups(solutions, [*POINT, "N", "samples", "noise"]):
        ensemble = replace(ensembles[point["ensemble"]], bias=point["bias"])
        channel = channel_named(point["channel"])
        stability = stability_limit(ensemble, channel)
        judged = partial(_judged, point, ensemble, channel, stability)
        searches, found = [], []
        for trial, own in _groups(of_point, [*_TRIAL, "noise"]):
            probes = [_probe(row) for row in own.itertuples()]
            searches.append(probes)
            found.append((trial["grid_size"], locate(probes, point["transition"])))
            trials.append(trial | _counts(own) | judged(found[-1][1], [probes]))

        if point["method"] == "grid":
            measured, stderr = extrapolate(dict(found)), None
            point["grid_size"] = of_point.grid_size.max()
        else:
            # A trial that never decodes bears no noise, and counts as 0.
            mean, stderr = mean_and_stderr([p or 0.0 for _, p in found])
            measured = mean or None
            point["trials"] = len(found)
        row = point | _counts(of_point) | judged(measured, searches)
        is_measured = row["p"] is not None and row["p"] != stability
        row |= {
            "p_stderr": stderr if is_measured else None,
            "p_measured_stderr": stderr,
            "p_shannon": shannon_limit(channel, ensemble.information_rate),
        }
        points.append(row)
    trial_columns = [*_TRIAL, "noise", "p", "sees_truth", "capped", "p_stability", "notes"]
    numbers = {"p": float, "p_stability": float}
    return (
        pd.DataFrame(trials, columns=[*trial_columns, "p_measured"]).astype(numbers),
        pd.DataFrame(points, columns=COLUMNS).astype(numbers),
    )


def _judged(
    point: dict[str, Any],
    ensemble: Ensemble,
    channel: type[Channel],
    stability: float | None,
    measured: float | None,
    searches: list[list[Probe]],
) -> dict[str, Any]:
    """The cells that say what the value `measured` by these `searches` is worth."""
    transition, method = point["transition"], point["method"]
    p = bounded(measured, stability)
    # The notes need no error, but do ask whether the cap cut short a solution that fixes p.
    capped = any(rests_on_cap(probes, transition) for probes in searches)
    notes = notes_on(ensemble, channel, transition, Estimate(p, 0, capped), stability)
    bound = None
    if transition == "thermodynamic":
        bound = thermodynamic_bound(ensemble, channel, p or 0)
        if method == "tap":
            bound = bound or blind_rival_bound(ensemble, channel, stability)
    elif method != "grid":
        size = point["N" if method == "tap" else "samples"]
        failures = [
            probe.p for own in searches for probe in own if not probe.solution.ferromagnetic
        ]
        if failures:
            bound = missed_start_bound(ensemble, channel, min(failures), size)
    return {
        "p": None if bound else p,
        "p_measured": measured or 0.0,
        "p_stability": stability,
        "notes": joined([*notes, bound] if bound else notes),
    }


def _counts(solutions: pd.DataFrame) -> dict[str, Any]:
    return {"sees_truth": solutions.sees_truth.any(), "capped": solutions.capped.sum()}


def _groups(table: pd.DataFrame, keys: list[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each combination of values in the columns `keys`, missing ones too, with its rows."""
    for values, rows in table.groupby(keys, dropna=False, sort=False):
        yield dict(zip(keys, values, strict=True)), rows


def _probe(row: Any) -> Probe:
    """One row of the table of solutions, as the search had it."""
    decoded = row.branch == "ferromagnetic"
    solution = Score(row.overlap, row.free_energy, decoded, row.iterations, not row.capped)
    return Probe(row.p, row.start == "informed", solution)
