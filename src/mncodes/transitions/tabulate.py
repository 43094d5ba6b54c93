"""The free-energy comparison: from the table of all solutions to the table of transitions.

A *point* is one transition of one ensemble on one channel. A *trial* is one search for it: on one
drawn code (TAP), with one random stream (Monte Carlo), or on one grid.

    solutions   a row for each noise level and start that a trial tried
    trials      a row for each trial, with the transition `p` that its solutions show
    points      a row for each point and method, with the mean or extrapolation of its trials

In all three, `sees_truth` says whether a start knew true bits, and `capped` counts the solutions
that the cap on iterations cut short. `noise` says how TAP drew its noise; it is no noise level.
"""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cache
from typing import Any

import pandas as pd

from mncodes.basics.notes import joined, separate
from mncodes.basics.scoring import Solution
from mncodes.channels import channel_named, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import Equations
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.estimates import Estimate, bounded, extrapolate, mean_and_stderr
from mncodes.transitions.notes import UPPER_BOUND, missed_start_note, notes_on
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.search import Probe, locate, rests_on_cap
from mncodes.transitions.thresholds import grid_threshold, usual_accuracy

_ENSEMBLE = ["K", "C", "L", "bias", "ensemble"]
POINT = ["method", *_ENSEMBLE, "channel", "transition", "rate", "information_rate"]
_TRIAL = [*POINT, "trial", "N", "samples", "grid_size"]
"""The columns that tell one point from another, and one trial from another."""

COLUMNS = [
    *["method", "K", "C", "L", "bias", "N", "trials", "rate", "information_rate"],
    *["p", "p_stderr", "p_shannon", "transition", "channel", "ensemble", "samples", "grid_size"],
    *["noise", "sees_truth", "capped", "p_stability", "notes"],
]


def trial_transitions(solutions: pd.DataFrame, ensembles: Mapping[str, Ensemble]) -> pd.DataFrame:
    """A row for each trial in the table of `solutions`. `ensembles` gives each by its name."""
    limit_of, by_grid, rows = cache(stability_limit), cache(grid_threshold), []
    for trial, own in _groups(solutions, [*_TRIAL, "noise"]):
        ensemble = replace(ensembles[trial["ensemble"]], bias=trial["bias"])
        channel = channel_named(trial["channel"])
        stability, transition = limit_of(ensemble, channel), trial["transition"]
        probes = [_probe(row) for row in own.itertuples()]
        p = bounded(locate(probes, transition), stability)
        # The notes need no error, but do ask whether the cap cut short a solution that fixes p.
        found = Estimate(p, 0, rests_on_cap(probes, transition))
        # Some notes depend on the trial's own p.
        notes = notes_on(ensemble, channel, transition, found, stability)
        # TAP cannot use the starts that reach a stronger rival than its blind one.
        is_tap = trial["method"] == "tap"
        if is_tap and intermediate_starts(ensemble, channel, transition, stability):
            notes.append(UPPER_BOUND)
        if transition == "spinodal" and trial["method"] != "grid" and _may_miss_start(ensemble):
            spinodal = by_grid(ensemble, channel, "spinodal").p
            if abs((p or 0) - (spinodal or 0)) > usual_accuracy("monte_carlo", channel):
                notes.append(missed_start_note(spinodal))
        rows.append(
            trial
            | {
                "p": p,
                "sees_truth": own.sees_truth.any(),
                "capped": own.capped.sum(),
                "p_stability": stability,
                "notes": joined(notes),
            }
        )
    return pd.DataFrame(rows).astype({"p": float, "p_stability": float})


def point_transitions(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each point and method, from the table that `trial_transitions` returns.

    Two grids are extrapolated to an infinitely fine one. Random trials are averaged.
    """
    rows = []
    for point, own in _groups(trials, [*POINT, "N", "samples", "noise", "p_stability"]):
        notes = [note for cell in own.notes.dropna() for note in separate(cell)]
        if point["method"] == "grid":
            values = [None if pd.isna(p) else p for p in own.p]
            p = extrapolate(dict(zip(own.grid_size, values, strict=True)))
            p = bounded(p, None if pd.isna(point["p_stability"]) else point["p_stability"])
            point |= {"p": p, "grid_size": own.grid_size.max()}
        else:
            p, stderr = mean_and_stderr(own.p.dropna().tolist())
            point |= {"p": p, "p_stderr": stderr, "trials": own.p.count()}
            if 0 < own.p.count() < len(own):
                notes.append(f"{own.p.isna().sum()} trials never decoded, and are left out")
        limit = shannon_limit(channel_named(point["channel"]), point["information_rate"])
        summary = {
            "p_shannon": limit,
            "sees_truth": own.sees_truth.any(),
            "capped": own.capped.sum(),
            "notes": joined(notes),
        }
        rows.append(point | summary)
    return pd.DataFrame(rows, columns=COLUMNS)


def _may_miss_start(ensemble: Ensemble) -> bool:
    """Whether decoding needs a faint start, which TAP and Monte Carlo may not wait for.

    They do follow it where all checks are alike, as in the paper's codes.
    """
    return len(ensemble.checks) > 1 and bool(Equations(ensemble).always_blank)


def _groups(table: pd.DataFrame, keys: list[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    """Each combination of values in the columns `keys`, missing ones too, with its rows."""
    for values, rows in table.groupby(keys, dropna=False, sort=False):
        yield dict(zip(keys, values, strict=True)), rows


def _probe(row: Any) -> Probe:
    """One row of the table of solutions, as the search had it."""
    decoded = row.branch == "ferromagnetic"
    solution = Solution(row.overlap, row.free_energy, decoded, row.iterations, not row.capped)
    return Probe(row.p, row.start == "informed", solution)
