"""Claims about the inverse of B."""

from typing import Any

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, listed, share

_SHARED: dict[str, Any] = {
    "where": "assumed by the encoding, before Eq. 1",
    "kind": "detail",
    "measure": "share of draws that are invertible",
    "expected": 1,
    "tolerance": 0,
    "evidence": "invertibility",
    "narrower": "B is invertible after a repair that changes its number of ones by at most one.",
}


def _inverses(rows: pd.DataFrame) -> Finding:
    drawn = share(rows.invertible / rows.trials)
    repaired = share(rows.invertible_after_repair / rows.trials * (rows.toggled_entries <= 1))
    text = (
        f"For L = {listed(rows.L)}, {drawn:.0%} of draws are invertible, and {repaired:.0%} once "
        "repaired."
    )
    return Finding(drawn, text, repaired)


@claim("A random B of odd weight L has an inverse.", **_SHARED)
def inverse_odd(table: pd.DataFrame) -> Finding:
    return _inverses(table[table.L % 2 == 1])


@claim("A random B of even weight L has an inverse.", **_SHARED)
def inverse_even(table: pd.DataFrame) -> Finding:
    return _inverses(table[table.L % 2 == 0])
