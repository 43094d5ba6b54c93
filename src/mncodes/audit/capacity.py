"""Claims about reaching Shannon's limit, and about the basins that stand in the way."""

import numpy as np
import pandas as pd

from mncodes.audit.verdict import Finding, claim, complete, listed, share, weights_of, worst
from mncodes.channels import binary_entropy


def _both_heavy(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table.K >= 3) & (table.L >= 3)]


def _either_heavy(table: pd.DataFrame) -> pd.DataFrame:
    return table[(table.K >= 3) | (table.L >= 3)]


def _shortfall_in_bits(fig1a: pd.DataFrame) -> pd.Series:
    """Capacity less information rate, at the grid solver's transition, by bias."""
    grid = fig1a[fig1a.method == "grid"]
    return pd.Series(
        1 - binary_entropy(complete(grid.p)) - complete(grid.information_rate), grid.bias
    )


@claim(
    "For K, L ≥ 3 the transition is of first order.",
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
    "Shannon's limit is reached whenever K ≥ 3 or L ≥ 3.",
    measure="largest distance in p",
    expected=0,
    tolerance=1e-4,
    evidence="weight_survey",
    narrower="It is reached if also K ≥ 2.",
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
    "Whenever K ≥ 3 or L ≥ 3, a start of no knowledge stays at the paramagnet.",
    measure="share of ensembles without a spinodal",
    expected=1,
    tolerance=0,
    evidence="weight_survey",
    narrower="It does for K ≥ 3.",
)
def undecodable(table: pd.DataFrame) -> Finding:
    rows = _either_heavy(table)
    decodable = rows.dropna(subset="p_s")
    examples = (
        f"{weights_of(row)} up to p = {row.p_s:.4f}" for row in decodable.itertuples() if row.K == 2
    )
    return Finding(
        share(rows.p_s.isna()),
        f"{len(decodable)} of {len(rows)} such ensembles decode from no knowledge; "
        f"with K = 2: {listed(examples, '')}.",
        share(rows[rows.K >= 3].p_s.isna()),
    )


@claim(
    "Biased messages practically saturate Shannon's bound.",
    measure="largest gap, in bits",
    expected=0,
    tolerance=0.01,
    evidence="fig1a",
)
def biased_practically(table: pd.DataFrame) -> Finding:
    gaps = _shortfall_in_bits(table).drop(0.5)
    return Finding(
        worst(gaps), f"At bias {listed(gaps.index)} the gap is {listed(gaps, '.4f')} bit."
    )


@claim(
    "All codes with K, L ≥ 3 saturate Shannon's bound.",
    measure="largest gap, in bits",
    expected=0,
    tolerance=5e-4,
    evidence="fig1a",
    narrower="They do for unbiased messages.",
)
def biased_exactly(table: pd.DataFrame) -> Finding:
    gaps = _shortfall_in_bits(table)
    text = (
        f"Biased messages fall up to {worst(gaps):.4f} bit short of Shannon, at bias "
        f"{gaps.idxmax():g}."
    )
    return Finding(worst(gaps), text, worst(gaps[[0.5]]))


def _borders(basins: pd.DataFrame) -> pd.DataFrame:
    return basins[basins.method == "grid"].pivot(index="p", columns="K", values="known")


@claim(
    "For K, L ≥ 3 the ferromagnet's basin of attraction is small.",
    measure="share of ensembles whose start must know over half the bits, at p = 0.1",
    expected=1,
    tolerance=0,
    evidence="basins",
)
def small_basin(table: pd.DataFrame) -> Finding:
    border = _borders(table).loc[0.1]
    text = (
        f"At p = 0.1 and K = L = {listed(border.index)}, a start must know "
        f"{listed(border, '.1%')} of all bits."
    )
    return Finding(share(complete(border) > 0.5), text)


@claim(
    "That basin shrinks as K and L grow.",
    measure="share of flip rates at which it does",
    expected=1,
    tolerance=0,
    evidence="basins",
)
def shrinking_basin(table: pd.DataFrame) -> Finding:
    shrinks = (np.diff(complete(_borders(table)), axis=1) > 0).all(axis=1)
    return Finding(share(shrinks), f"It shrinks at {shrinks.sum()} of {shrinks.size} flip rates.")


@claim(
    "The paramagnet's basin is always wide.",
    measure="share of cases in which it holds a start that knows half the bits",
    expected=1,
    tolerance=0,
    evidence="basins",
    narrower="It always holds a start that knows 5% of the bits, and so any practical one.",
)
def wide_basin(table: pd.DataFrame) -> Finding:
    borders = _borders(table)
    known = complete(borders)
    text = (
        f"Its border lies between {known.min():.0%} of the bits known, at p = "
        f"{borders.min(axis=1).idxmin():g}, and {known.max():.0%}."
    )
    return Finding(share(known > 0.5), text, share(known > 0.05))
