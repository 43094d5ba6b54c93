"""The paper's main result, and our two controls, judged by real chains."""

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, complete, worst

_TOLERANCE = 0.005
"""A transition that lay 0.01 elsewhere could not pass."""


def _distance(rows: pd.DataFrame) -> float:
    """Of the further end of each bracket."""
    return worst([rows.p_decoded - rows.p_uncoupled, rows.p_failed - rows.p_uncoupled])


@claim(
    "On bit flips, the true message dominates up to the transitions of Fig. 1a, and no further.",
    where="Fig. 1a, Eq. 10",
    kind="result",
    measure="largest distance in p of a blind bracket's end from the uncoupled transition",
    expected=0,
    tolerance=_TOLERANCE,
    evidence="blind_transitions",
)
def found_blindly(table: pd.DataFrame) -> Finding:
    points = table[table.role == "point"]
    distance, kept = _distance(points), complete(points.rate * points.C / points.K)
    return Finding(
        distance,
        f"From no knowledge, real chains stop near all {len(points)} transitions; the largest "
        f"distance is {distance:.4f}. They have only {kept.min():.0%} of the rate K/C, so this is "
        "evidence about the uncoupled code, and no practical code at capacity.",
    )


@claim(
    "A chain stops at its own code's transition, even where that falls short of Shannon's limit.",
    where="Fig. 1a",
    kind="ours",
    measure="distance in p of the bracket of (1,2,3) from its transition",
    expected=0,
    tolerance=_TOLERANCE,
    evidence="blind_transitions",
)
def stops_short(table: pd.DataFrame) -> Finding:
    rows = table[table.role == "control"]
    [row] = rows.itertuples()
    return Finding(
        _distance(rows),
        f"(1,2,3) decodes at {row.p_decoded:g} and fails at {row.p_failed:g}. Its transition is "
        f"{row.p_uncoupled:.4f}, and Shannon's limit {row.p_shannon_uncoupled:.4f}.",
    )


@claim(
    "A chain twice as long moves the bracket by at most one step of the search.",
    where="Fig. 1a",
    kind="ours",
    measure="largest shift of an end in a chain twice as long; one step of the search is allowed",
    expected=0,
    tolerance=0.0011,
    evidence="blind_transitions",
)
def ends_do_not_matter(table: pd.DataFrame) -> Finding:
    longer, points = (table[table.role == role] for role in ("longer", "point"))
    [row] = longer.merge(points, on=["K", "C", "L", "bias"], suffixes=("_long", "")).itertuples()
    return Finding(
        worst([row.p_decoded_long - row.p_decoded, row.p_failed_long - row.p_failed]),
        f"With {row.sections} sections the bracket is {row.p_decoded:g} to {row.p_failed:g}, and "
        f"with {row.sections_long} it is {row.p_decoded_long:g} to {row.p_failed_long:g}.",
    )
