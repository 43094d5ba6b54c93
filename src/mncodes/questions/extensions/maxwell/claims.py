"""Our check of the free energies against areas."""

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, worst


@claim(
    "The fixed points fold at the spinodal, and their areas give the thermodynamic transition.",
    where="Eq. 6",
    kind="ours",
    measure="largest distance in p from what iteration and free energies give",
    expected=0,
    tolerance=5e-4,
    evidence="maxwell",
)
def equal_areas(table: pd.DataFrame) -> Finding:
    areas, folds = worst(table.p_areas - table.p_c), worst((table.p_fold - table.p_s).dropna())
    text = (
        f"Areas put the transition within {areas:.0e} of the free energies', and the folds lie "
        f"within {folds:.0e} of the spinodals."
    )
    return Finding(max(areas, folds), text)
