"""Claims that exact decoding can test."""

import numpy as np
import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, complete, listed, worst


@claim(
    "The replica-symmetric solution describes real codes.",
    where="before Eq. 5",
    kind="result",
    measure="largest distance of the exact entropy on erasures from it, in bits a message bit",
    expected=0,
    tolerance=0.01,
    evidence="exact_decoding",
)
def replica_entropy(table: pd.DataFrame) -> Finding:
    rows = table[table.channel == "bec"]
    distance = worst(rows.entropy - rows.entropy_replica)
    text = (
        "On erasures, which the paper leaves aside, the exact entropy at "
        f"N = {rows.N.max():,} is within {distance:.4f} bit of it."
    )
    return Finding(distance, text)


@claim(
    "On bit flips, the exact entropy at the predicted transition vanishes as N grows.",
    where="Eq. 10",
    kind="ours",
    measure="largest such entropy, extrapolated in 1/√N, in bits a message bit; a transition that "
    "lay 0.02 elsewhere could not pass",
    expected=0,
    tolerance=0.03,
    evidence="exact_decoding",
)
def enumeration_converges(table: pd.DataFrame) -> Finding:
    rows = table[table.channel == "bsc"]
    limits = {K: _limit_at_transition(own) for K, own in rows.groupby("K", sort=False)}
    return Finding(
        worst(list(limits.values())),
        f"From N = {rows.N.min()} to {rows.N.max()}, it extrapolates to "
        f"{listed(limits.values(), '.3f')} bit for K = {listed(limits)}.".replace(" -", " −"),
    )


def _limit_at_transition(rows: pd.DataFrame) -> float:
    """There, the noise's own fluctuations leave an entropy that falls as 1/√N."""
    rising = rows[(rows.N.max() == rows.N) & (rows.entropy_replica > 1e-3)].head(2)
    transition = np.polyfit(complete(rising.entropy_replica), rising.p, 1)[1]
    entropies = {N: np.interp(transition, own.p, own.entropy) for N, own in rows.groupby("N")}
    return float(np.polyfit(np.power(list(entropies), -0.5), list(entropies.values()), 1)[1])
