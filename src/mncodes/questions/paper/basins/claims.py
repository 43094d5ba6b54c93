"""Claims about the basins of attraction."""

import numpy as np
import pandas as pd

from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.questions.toolkit.verdict import Finding, claim, complete, share


def _borders(basins: pd.DataFrame) -> pd.DataFrame:
    return basins[basins.method == "grid"].pivot(index="p", columns="K", values="known")


@claim(
    "For K, L ≥ 3 the ferromagnet's basin is highly limited, and the paramagnet's always wide.",
    where="the drawback of K, L ≥ 3",
    kind="result",
    measure="share of cases in which a start must know over half of all bits, so that the "
    "paramagnet's basin is the wider; the paper gives no number",
    expected=1,
    tolerance=0,
    evidence="basins",
    narrower="The paramagnet's basin is the wider from half of Shannon's limit up.",
)
def small_basin(table: pd.DataFrame) -> Finding:
    rows = table[table.method == "grid"]
    is_wider = complete(rows.known) > 0.5
    is_noisy = rows.p > [shannon_limit(BinarySymmetric, rate) / 2 for rate in rows.K / rows.C]
    least, most = (rows.loc[place] for place in (rows.known.idxmin(), rows.known.idxmax()))
    text = (
        f"To reach the ferromagnet a start must know between {least.known:.0%} of all bits "
        f"(K = {least.K}, p = {least.p:g}) and {most.known:.0%} (K = {most.K}, p = {most.p:g}). "
        "A receiver knows none."
    )
    return Finding(share(is_wider), text, share(is_wider[is_noisy]))


@claim(
    "The ferromagnet's basin shrinks as K and L grow.",
    where="the drawback of K, L ≥ 3",
    kind="result",
    measure="share of flip rates at which it does",
    expected=1,
    tolerance=0,
    evidence="basins",
)
def shrinking_basin(table: pd.DataFrame) -> Finding:
    shrinks = (np.diff(complete(_borders(table)), axis=1) > 0).all(axis=1)
    return Finding(share(shrinks), f"It shrinks at {shrinks.sum()} of {shrinks.size} flip rates.")
