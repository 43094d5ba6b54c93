"""Each branch's entropy: at Nishimori's condition, the ferromagnet's free energy less its own."""

import math

import pandas as pd

from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.closed_forms import ferromagnetic_free_energy


def measure(fig1a_inset: pd.DataFrame, fig1b_inset: pd.DataFrame) -> Rows:
    for row in pd.concat([fig1a_inset, fig1b_inset]).drop_duplicates().itertuples():
        entropy = ferromagnetic_free_energy(row.K, row.C, row.p) - row.free_energy
        yield Case(row.K, row.C, row.L).row(p=row.p, branch=row.branch, status=row.status) | {
            "free_energy": row.free_energy,
            "entropy": entropy / math.log(2),
        }
