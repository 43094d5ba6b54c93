"""The claim that only the extensions can test."""

import pandas as pd
from scipy.stats import norm

from mncodes.questions.toolkit.verdict import Finding, claim, worst

_LONG = 10**4


@claim(
    "For N from 10⁴ to 10⁵, finite-size corrections are likely to be negligible.",
    where="before Eq. 2",
    kind="result",
    measure="largest loss of tolerable flip rate, relative to p_s, if 99% of frames must decode",
    expected=0,
    tolerance=0.01,
    evidence="finite_size_fits",
    narrower="The shift of the mean threshold, which is what the paper plots, is that small.",
)
def finite_size(table: pd.DataFrame) -> Finding:
    rows = table[table.N >= _LONG]
    shift = worst(1 - rows.midpoint / rows.p_s)
    loss = worst(1 - (rows.midpoint - norm.ppf(0.99) * rows.width) / rows.p_s)
    return Finding(
        loss,
        f"From N = 10⁴ on the mean threshold is within {shift:.1%} of p_s, but for 99% of "
        f"frames to decode, p must be up to {loss:.1%} lower.",
        shift,
    )
