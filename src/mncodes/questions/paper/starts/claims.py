"""Claims about where K = L = 2 converges."""

import numpy as np
import pandas as pd

from mncodes.basics.scoring import is_decoded
from mncodes.questions.toolkit.verdict import Finding, claim, complete, share


@claim(
    "Below p_s, K = L = 2 converges from practically every start.",
    where="the paragraph before the conclusion",
    kind="result",
    measure="share of starts that decode",
    expected=1,
    tolerance=0.02,
    evidence="starts",
)
def any_start(table: pd.DataFrame) -> Finding:
    decoded = is_decoded(complete(table.overlap))
    return Finding(
        share(decoded),
        f"{decoded.sum()} of {decoded.size} blind starts decode, with magnetisations from "
        f"{table.magnetisation.min():g} to {table.magnetisation.max():g}.",
    )


@claim(
    "Below p_s it converges to one of a mirror pair of solutions.",
    where="the paragraph before the conclusion",
    kind="result",
    measure="imbalance of m = +1 and −1 among random starts, in standard deviations",
    expected=0,
    tolerance=3,
    evidence="starts",
)
def mirror_pair(table: pd.DataFrame) -> Finding:
    overlaps = complete(table[table.pattern == "random"].overlap)
    plus, minus = ((is_decoded(overlaps) & (sign * overlaps > 0)).sum() for sign in (1, -1))
    imbalance = abs(plus - minus) / np.sqrt(plus + minus) if plus + minus else np.inf
    return Finding(imbalance, f"{plus} random starts end at m = +1 and {minus} at m = −1.")
