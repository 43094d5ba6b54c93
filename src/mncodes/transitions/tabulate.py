"""The free-energy comparison: from the table of all solutions to the table of transitions."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from mncodes.channels import channel_named, shannon_limit
from mncodes.scoring import Solution
from mncodes.transitions.estimates import extrapolate, mean_and_stderr
from mncodes.transitions.search import Probe, locate

POINT = [
    "method",
    "K",
    "C",
    "L",
    "bias",
    "ensemble",
    "channel",
    "transition",
    "rate",
    "information_rate",
]
_TRIAL = [*POINT, "trial", "N", "samples", "grid_size"]

COLUMNS = [
    *["method", "K", "C", "L", "bias", "N", "trials", "rate", "information_rate"],
    *["p", "p_stderr", "p_shannon", "transition", "channel", "ensemble", "samples", "grid_size"],
    *["noise", "sees_truth", "capped"],
]


def trial_transitions(solutions: pd.DataFrame) -> pd.DataFrame:
    """A row for each TAP trial, Monte Carlo start or grid."""
    rows = []
    for trial, own in _groups(solutions, [*_TRIAL, "noise"]):
        p = locate([_probe(row) for row in own.itertuples()], trial["transition"])
        rows.append(
            trial | {"p": p, "sees_truth": own.sees_truth.any(), "capped": own.capped.sum()}
        )
    return pd.DataFrame(rows).astype({"p": float})


def point_transitions(trials: pd.DataFrame) -> pd.DataFrame:
    """A row for each point and method."""
    rows = []
    for point, own in _groups(trials, [*POINT, "N", "samples", "noise"]):
        if point["method"] == "grid":
            values = [None if pd.isna(p) else p for p in own.p]
            p = extrapolate(dict(zip(own.grid_size, values, strict=True)))
            point |= {"p": p, "grid_size": own.grid_size.max()}
        else:
            p, stderr = mean_and_stderr(own.p.dropna().tolist())
            point |= {"p": p, "p_stderr": stderr, "trials": own.p.count()}
        limit = shannon_limit(channel_named(point["channel"]), point["information_rate"])
        summary = {
            "p_shannon": limit,
            "sees_truth": own.sees_truth.any(),
            "capped": own.capped.sum(),
        }
        rows.append(point | summary)
    return pd.DataFrame(rows, columns=COLUMNS)


def _groups(table: pd.DataFrame, keys: list[str]) -> Iterator[tuple[dict[str, Any], pd.DataFrame]]:
    for values, rows in table.groupby(keys, dropna=False, sort=False):
        yield dict(zip(keys, values, strict=True)), rows


def _probe(row: Any) -> Probe:
    decoded = row.branch == "ferromagnetic"
    solution = Solution(row.overlap, row.free_energy, decoded, row.iterations, not row.capped)
    return Probe(row.p, row.start == "informed", solution)
