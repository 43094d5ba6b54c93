"""Claims about the stability of the two solutions."""

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, listed, share, weights_of


@claim(
    "For unbiased messages and K ≥ 3 or L ≥ 3, starts near Eq. 8 or Eq. 9 return to it.",
    where="after Eq. 9, on stability",
    kind="result",
    measure="share of perturbed starts that return",
    expected=1,
    tolerance=0,
    evidence="stability",
    narrower="All starts return for K ≥ 3.",
)
def stable_solutions(table: pd.DataFrame) -> Finding:
    returned = table.branch == table.near
    lost = table[~returned].groupby(["K", "C", "L", "near"], as_index=False).p.max()
    losses = (
        f"{weights_of(row)} leaves the {row.near} solution at p = {row.p:g}"
        for row in lost.itertuples()
    )
    return Finding(
        share(returned),
        f"{returned.sum()} of {len(table)} starts return, in TAP and both solvers. "
        f"Exceptions: {listed(losses, '')}.",
        share(returned[table.K >= 3]),
    )
