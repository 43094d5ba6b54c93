"""Claims about replica symmetry."""

import numpy as np
import pandas as pd

from mncodes.questions.toolkit.cases import Case
from mncodes.questions.toolkit.verdict import (
    Finding,
    claim,
    complete,
    listed,
    share,
    weights_of,
    worst,
)


@claim(
    "At Nishimori's condition the magnetisation equals the self-overlap.",
    where="after Eq. 9, on Nishimori's condition",
    kind="ours",
    measure="largest difference",
    expected=0,
    tolerance=0.02,
    evidence="replica_symmetry",
)
def nishimori_identity(table: pd.DataFrame) -> Finding:
    rows = table[table.field_scale == 1]
    difference = worst(rows.magnetisation - rows.self_overlap)
    return Finding(
        difference, f"They differ by at most {difference:.4f}, in TAP and by Monte Carlo."
    )


@claim(
    "At Nishimori's condition two copies that start apart merge, so a solution is locally stable.",
    where="after Eq. 9, on Nishimori's condition",
    kind="ours",
    measure="largest mean squared distance after 400 iterations",
    expected=0,
    tolerance=1e-3,
    evidence="replica_symmetry",
    narrower="Copies merge in the saddle-point equations, which describe infinite length.",
)
def copies_merge(table: pd.DataFrame) -> Finding:
    right = table[table.field_scale == 1]
    infinite = worst(right[right.method == "monte_carlo"].distance)
    finite = right[right.method == "tap"]
    farthest = finite.loc[finite.distance.idxmax()]
    text = (
        f"They end within {infinite:.0e} of each other by Monte Carlo. On finite codes the largest "
        f"distance is {farthest.distance:.2g}, for {weights_of(farthest)} at p = {farthest.p:g}."
    )
    return Finding(worst(right.distance), text, infinite)


@claim(
    "A mismatched prior can break replica symmetry.",
    where="after Eq. 9, on Nishimori's condition",
    kind="ours",
    measure="share of cases in which some mismatch parts two copies, and magnetisation from"
    " self-overlap",
    expected=1,
    tolerance=0,
    evidence="replica_symmetry",
)
def mismatched_prior(table: pd.DataFrame) -> Finding:
    rows = table[table.field_scale != 1]
    excess = np.abs(complete(rows.self_overlap - rows.magnetisation))
    rows = rows.assign(broken=(excess > 0.02) & (complete(rows.distance) > 1e-3))
    by_scale = rows.groupby("field_scale").broken
    return Finding(
        share(rows.groupby([*Case._fields, "p", "method"]).broken.any()),
        "The copies stay apart and Nishimori's identity fails in every case with F_τ scaled by "
        f"{listed(by_scale.all().loc[lambda s: s].index)}, "
        f"and in none with {listed(by_scale.any().loc[lambda s: ~s].index)}.",
    )
