"""The transitions by Maxwell's construction, against those that use no areas."""

import pandas as pd

from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.maxwell import area_of, fold_of, lobes_of, transition_by_areas


def measure(fixed_points: pd.DataFrame) -> Rows:
    for name, curve in fixed_points.groupby("ensemble", sort=False):
        first = curve.iloc[0]
        lobes = lobes_of(curve, 1 - BinarySymmetric(first.p_c).capacity)
        right, left = map(area_of, lobes) if lobes else (None, None)
        yield {
            "ensemble": name,
            "p_s": first.p_s,
            "p_fold": fold_of(curve),
            "p_c": first.p_c,
            "p_areas": transition_by_areas(curve),
            "left_lobe": left,
            "right_lobe": right,
            "entropy_difference": (curve.entropy - curve.area_entropy).abs().max(),
        }
