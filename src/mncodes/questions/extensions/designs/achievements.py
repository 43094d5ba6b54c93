"""What `check` compares of the designs' tables.

Rounding can lead the search to another ensemble that is as good. Its codes then lose other frames,
so single rows cannot agree. Each docstring is printed in the reference of columns.
"""

from typing import Any

import numpy as np

_LEVEL = 0.02


def highest_efficiency(rows: Any) -> Any:
    """Only the highest efficiency that each design passed is compared."""
    passed = rows.assign(efficiency=rows.efficiency * rows.passed)
    return passed.groupby(["channel", "rate", "N"], as_index=False).efficiency.max()


def waterfall_and_floor(rows: Any) -> Any:
    """Compared are the `p` at which 2% of the frames fail, and the lowest `p`'s error rate."""
    least = rows.sort_values("p").head(1)[["rate", "N", "frame_error_rate"]]
    return least.assign(p=crossing(rows.sort_values("p", ascending=False), "p", _LEVEL))


def confirmed_noise(rows: Any) -> Any:
    """Only the noise that each design bears is compared."""
    return rows[["channel", "rate", "N", "ebn0_db"]]


def waterfalls(rows: Any) -> Any:
    """Only the Eb/N0 at which 2% of each code's frames fail is compared."""
    curves = rows.sort_values("ebn0_db").groupby(["code", "N"])
    at_level = [crossing(curve, "ebn0_db", _LEVEL) for _, curve in curves]
    return curves.size().reset_index()[["code", "N"]].assign(ebn0_db=at_level)


def crossing(falling: Any, column: str, rate: float) -> float:
    """Where a waterfall first falls below this frame error rate; NaN if it is not seen to."""
    rates = np.log(np.maximum(falling.frame_errors, 0.5) / falling.frames).to_numpy()
    below = int(np.argmax(rates < np.log(rate)))
    if not below:
        return np.nan
    pair = [below, below - 1]
    return float(np.interp(np.log(rate), rates[pair], falling[column].to_numpy()[pair]))
