"""Every solution against p, for an inset."""

import pandas as pd

from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.branches import trace_branches


def measure(K: int, L: int, inset: dict, marks: pd.DataFrame) -> Rows:
    code, places = {"K": K, "C": inset["C"], "L": L}, dict(zip(marks.mark, marks.p, strict=True))
    settings = (inset[key] for key in ("perturbation", "grid_size", "steps"))
    return (code | row for row in trace_branches(Ensemble.regular(**code), places, *settings))
