"""Both figures on the erasure channel, beside the exact values for unbiased messages."""

import pandas as pd

from mncodes.questions.toolkit.cases import Rows
from mncodes.saddle.closed_forms import erasure_spinodal


def measure(other_noise: pd.DataFrame) -> Rows:
    for row in other_noise[(other_noise.channel == "bec") & (other_noise.bias == 0.5)].itertuples():
        # The paramagnet's entropy, 1 − (1 − ε)·C/K bits, vanishes at the capacity.
        crossing = 1 - row.K / row.C if row.K >= 3 else None
        exact = erasure_spinodal(row.K, row.C, row.L) if row.transition == "spinodal" else crossing
        described = {
            name: getattr(row, name) for name in ("method", "K", "C", "L", "transition", "p")
        }
        yield described | {"p_exact": exact}
