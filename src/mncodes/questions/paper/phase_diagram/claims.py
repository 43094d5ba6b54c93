"""Claims about the landmarks of K = L = 2.

The table `phase_diagram` has a row for each C, and so for each rate. Its landmarks are flip rates:
the spinodal p_s, the thermodynamic transition p_3, and p_2, below which the paramagnet is unstable.
A `Finding` is the measured value, a sentence on it, and perhaps the value for a `narrower` claim.
"""

import numpy as np
import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, complete, listed, share, worst
from mncodes.saddle.closed_forms import paramagnetic_instability
from mncodes.transitions.estimates import GRID_ACCURACY


def _rising(table: pd.DataFrame, *columns: str) -> np.ndarray:
    """For each row, whether its values rise strictly from each of the `columns` to the next."""
    return np.diff(complete(table[list(columns)]), axis=1).min(axis=1) > 0


@claim(
    "For K = L = 2, falling noise meets p₂, p₃ and p_s in that order, except that at some rates "
    "the ferromagnet takes over from the paramagnet directly.",
    where="the inset of Fig. 1b",
    kind="result",
    measure="share of rates with that order or that exception",
    expected=1,
    tolerance=0,
    evidence="phase_diagram",
)
def landmark_order(table: pd.DataFrame) -> Finding:
    typical = _rising(table, "p_s", "p_3", "p_2")
    direct = _rising(table, "p_s", "p_2", "p_3")
    return Finding(
        share(typical | direct),
        f"The order holds for C = {listed(table.C[typical])}, and the exception for "
        f"C = {listed(table.C[direct])}, where p₃ comes before p₂.",
    )


@claim(
    "Where the ferromagnet takes over from the paramagnet directly, it does so at Shannon's limit.",
    where="the inset of Fig. 1b",
    kind="ours",
    measure="largest distance in p",
    expected=0,
    tolerance=1e-4,
    evidence="phase_diagram",
)
def direct_transition(table: pd.DataFrame) -> Finding:
    direct = table[_rising(table, "p_2", "p_3")]
    distance = worst(direct.p_3 - direct.p_shannon)
    return Finding(distance, f"At {len(direct)} rates p₃ lies within {distance:.0e} of it.")


@claim(
    "The paramagnet turns unstable at a flip rate p₂.",
    where="the inset of Fig. 1b",
    kind="result",
    measure="largest distance from the root of (C − 1)(1 − 2p)⁴ = 1",
    expected=0,
    tolerance=1e-4,
    evidence="phase_diagram",
)
def paramagnet_unstable(table: pd.DataFrame) -> Finding:
    error = worst([row.p_2 - paramagnetic_instability(row.C, row.L) for row in table.itertuples()])
    return Finding(error, f"At {len(table)} rates p₂ matches its closed form within {error:.0e}.")


@claim(
    "K = L = 2 performs less well than K, L ≥ 3, which saturate Shannon's bound.",
    where="after Fig. 1a, on K = L = 2",
    kind="result",
    measure="share of rates at which p₃, the transition that Fig. 1a plots for K, L ≥ 3, lies "
    "below Shannon's limit by more than the solver's accuracy",
    expected=1,
    tolerance=0,
    evidence="phase_diagram",
    narrower="It falls short for C = 3 and 4.",
)
def lower_performance(table: pd.DataFrame) -> Finding:
    gaps = complete(table.p_shannon - table.p_3)
    falls_short = gaps > GRID_ACCURACY
    # The least C from which on none falls short; NaN if the largest does.
    first = table.C[max(table.C[falls_short], default=0) < table.C].min()
    text = f"p₃ lies below Shannon's limit for C = {listed(table.C[falls_short])}."
    if not np.isnan(first):
        text += (
            f" From C = {first} on it lies within {worst(gaps[first <= table.C]):.0e} of it, so "
            "K = L = 2 saturates the bound too. The paper's two panels compare different "
            "thresholds."
        )
    return Finding(share(falls_short), text, share(falls_short[table.C <= 4]))


@claim(
    "The stable ferromagnet appears at a definite flip rate p₁.",
    where="the inset of Fig. 1b",
    kind="result",
    measure="1 if its leading eigenvalue passes 1 at some flip rate below ½, and otherwise 0",
    expected=1,
    tolerance=0,
    evidence="ferromagnet_growth",
)
def ferromagnet_appears(table: pd.DataFrame) -> Finding:
    own, control = (_turns_unstable(table[table.role == role]) for role in ("paper", "control"))

    def said(p: float | None) -> str:
        return "stays below 1 at every p < ½" if p is None else f"passes 1 at p = {p:.3g}"

    return Finding(
        float(own is not None),
        f"The ferromagnet's eigenvalue {said(own)} for (2,4,2). For a Gallager code that is known "
        f"to have a p₁, it {said(control)}.",
    )


def _turns_unstable(rows: pd.DataFrame) -> float | None:
    """The flip rate at which `growth`, the ferromagnet's leading eigenvalue, passes 1, or None."""
    growth = complete(rows.growth)
    return float(np.interp(1, growth, rows.p)) if growth.min() < 1 < growth.max() else None
