"""Claims about biased messages."""

import pandas as pd

from mncodes.channels import binary_entropy
from mncodes.questions.toolkit.verdict import Finding, claim, complete, worst


def _shortfall_in_bits(fig1a: pd.DataFrame) -> pd.Series:
    """Capacity less information rate, at the grid solver's transition, by bias."""
    grid = fig1a[fig1a.method == "grid"]
    return pd.Series(
        1 - binary_entropy(complete(grid.p)) - complete(grid.information_rate), grid.bias
    )


@claim(
    "With biased messages, (3,6,3) practically saturates Shannon's bound.",
    where="Fig. 1a",
    kind="result",
    measure="largest gap, in bits",
    expected=0,
    tolerance=0.01,
    evidence="fig1a",
)
def biased_practically(table: pd.DataFrame) -> Finding:
    gaps = _shortfall_in_bits(table).drop(0.5)
    return Finding(
        worst(gaps), f"The largest gap is {worst(gaps):.4f} bit, at bias {gaps.idxmax():g}."
    )
