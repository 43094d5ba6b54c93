"""Claims about reaching Shannon's limit."""

import pandas as pd

from mncodes.questions.toolkit.verdict import (
    Finding,
    claim,
    complete,
    share,
    weights_of,
    worst,
)


def _both_heavy(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table.K >= 3) & (table.L >= 3)]


def _either_heavy(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table.K >= 3) | (table.L >= 3)]


@claim(
    "For K, L ≥ 3 and unbiased messages the transition is of first order.",
    where="before Eq. 10",
    kind="result",
    measure="smallest jump of the overlap",
    expected=1,
    tolerance=0.01,
    evidence="weight_survey",
)
def first_order(table: pd.DataFrame) -> Finding:
    jumps = complete(_both_heavy(table).overlap_jump)
    return Finding(
        jumps.min(), f"In {jumps.size} ensembles the overlap jumps by at least {jumps.min():.3f}."
    )


@claim(
    "For K, L ≥ 3 and unbiased messages the transition is at Shannon's limit.",
    where="Eq. 10, Fig. 1a",
    kind="result",
    measure="largest distance in p",
    expected=0,
    tolerance=1e-4,
    evidence="weight_survey",
)
def shannon_both(table: pd.DataFrame) -> Finding:
    rows = _both_heavy(table)
    distance = worst(rows.p_c - rows.p_shannon)
    return Finding(distance, f"{len(rows)} ensembles lie within {distance:.0e} of it.")


@claim(
    "Codes with K ≥ 3 or L ≥ 3 saturate Shannon's bound.",
    where="the conclusion",
    kind="result",
    measure="largest distance in p",
    expected=0,
    tolerance=1e-4,
    evidence="weight_survey",
    narrower="Every such code tested with K ≥ 2 saturates it. The paper shows no code with K = 1, "
    "and probably means none.",
)
def shannon_either(table: pd.DataFrame) -> Finding:
    rows = _either_heavy(table)
    distance = (rows.p_c - rows.p_shannon).abs()
    farthest = rows.loc[distance.idxmax()]
    return Finding(
        worst(distance),
        f'Among codes with "K ≥ 3 or L ≥ 3", {weights_of(farthest)} has its transition at '
        f"p = {farthest.p_c:.4f}, against Shannon's {farthest.p_shannon:.4f}.",
        worst(distance[rows.K >= 2]),
    )


@claim(
    "For K, L ≥ 3 and unbiased messages, a start of almost no knowledge ends at the paramagnet.",
    where="the drawback of K, L ≥ 3",
    kind="result",
    measure="share of ensembles without a spinodal",
    expected=1,
    tolerance=0,
    evidence="weight_survey",
)
def undecodable(table: pd.DataFrame) -> Finding:
    stuck = _both_heavy(table).p_s.isna()
    return Finding(
        share(stuck),
        f"{stuck.sum()} of {len(stuck)} ensembles fail to decode however weak the noise.",
    )
