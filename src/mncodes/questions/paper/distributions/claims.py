"""Claims about the shape of the distributions."""

import numpy as np
import pandas as pd
from scipy.signal import find_peaks

from mncodes.questions.toolkit.verdict import Finding, claim, complete, listed, share


def _peaks(shares: np.ndarray) -> int:
    """Peaks of at least 0.5% of the mass a bin, with a valley a third lower on either side."""
    padded = np.pad(shares, 1)
    return find_peaks(padded, height=0.005, prominence=padded / 3)[0].size


@claim(
    "The two sub-optimal solutions show as a couple of peaks in the distributions.",
    where="the inset of Fig. 1b",
    kind="result",
    measure="share of flip rates at which π, of both mirror solutions together, has two peaks; ρ "
    "has two even in the paramagnet",
    expected=1,
    tolerance=0,
    evidence="distributions",
    narrower="They do near p_s. Near p₂, where they have only just parted, they need not.",
)
def pair_of_peaks(table: pd.DataFrame) -> Finding:
    rows = table[(table.branch == "suboptimal") & (table.distribution == "pi")]
    shares = {p: complete(own.share) for p, own in rows.groupby("p")}
    peaks = {p: _peaks((pi + pi[::-1]) / 2) for p, pi in shares.items()}
    found = listed([f"{count} at p = {p:g}" for p, count in peaks.items()], "")
    return Finding(
        share([count == 2 for count in peaks.values()]),
        f"Peaks in π, for the mirror pair together: {found}.",
        float(peaks[min(peaks)] == 2),
    )
