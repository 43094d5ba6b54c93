"""A fresh run's tables against the published ones.

The same seed gives the same numbers on one machine. Another processor rounds differently, which
can tip single steps of a search; the tolerances allow for that and no more.
"""

from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd

from mncodes.tables import read_table


class Rule(NamedTuple):
    keys: list[str]
    """Columns that identify a row, and must agree exactly."""
    tolerances: dict[str, float]
    grid_tolerances: dict[str, float] | None = None
    """Tighter ones, for rows of the grid solver."""


_THRESHOLDS = Rule(
    ["method", "K", "C", "L", "bias", "N", "trials", "transition", "channel"],
    {"p": 5e-4, "p_stderr": 5e-4, "p_shannon": 1e-8, "rate": 1e-8, "information_rate": 1e-8},
    {"p": 1e-5},
)
_INSET = Rule(["K", "C", "L", "p", "branch", "status"], {"overlap": 1e-3, "free_energy": 1e-5})
_MARKS = Rule(["K", "C", "L", "mark", "perturbation"], {"p": 1e-4})

RULES = {
    "fig1a": _THRESHOLDS,
    "fig1b": _THRESHOLDS,
    "fig1a_inset": _INSET,
    "fig1b_inset": _INSET,
    "fig1a_marks": _MARKS,
    "fig1b_marks": _MARKS,
    "claims": Rule(["id", "verdict"], {"expected": 0, "tolerance": 0}),
    "shannon": Rule(["channel", "p"], {"capacity": 1e-8}),
}


def differences(fresh: Path, published: Path) -> Iterator[str]:
    """A line for each row or value in which two versions of a table differ."""
    rule = RULES[fresh.stem]
    ours, theirs = (_by_key(path, rule) for path in (fresh, published))
    for key in dict.fromkeys([*ours, *theirs]):
        mine, reference = ours.get(key, []), theirs.get(key, [])
        place = f"{fresh.name}: {key}"
        if len(mine) != 1 or len(reference) != 1:
            yield f"{place}: {len(mine)} rows in this run, {len(reference)} published"
            continue
        tolerances = rule.tolerances
        if mine[0].get("method") == "grid":
            tolerances = tolerances | (rule.grid_tolerances or {})
        for column, tolerance in tolerances.items():
            value, expected = mine[0].get(column, np.inf), reference[0].get(column, -np.inf)
            if not np.isclose(value, expected, rtol=0, atol=tolerance, equal_nan=True):
                yield f"{place}: {column} is {value}, published {expected} ± {tolerance}"


def _by_key(path: Path, rule: Rule) -> dict[str, list[dict]]:
    rows: dict[str, list[dict]] = {}
    for row in read_table(path).to_dict("records"):
        named = (f"{name}={_text(row[name])}" for name in rule.keys if pd.notna(row.get(name)))
        rows.setdefault(" ".join(named), []).append(row)
    return rows


def _text(value: object) -> str:
    return f"{value:.10g}" if isinstance(value, float) else str(value)
