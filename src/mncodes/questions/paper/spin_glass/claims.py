"""The claim that there is no spin glass."""

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, complete, share


@claim(
    "There is no spin-glass solution, for lack of frustration.",
    where="before Eq. 9",
    kind="result",
    measure="share of spin-glass starts that lose their glassy order, a self-overlap beyond the "
    "magnetisation",
    expected=1,
    tolerance=0,
    evidence="spin_glass",
)
def no_spin_glass(table: pd.DataFrame) -> Finding:
    # Both margins are a few times the sampling noise.
    ordered = complete(table.self_overlap - table.magnetisation) > 0.02
    metastable = complete(table.entropy) < -0.01
    return Finding(
        share(~ordered),
        f"Of {len(table)} spin-glass starts at Nishimori's condition, {ordered.sum()} keep that "
        f"order. {metastable.sum()} end with negative entropy, which only means that the "
        "ferromagnet dominates them.",
    )
