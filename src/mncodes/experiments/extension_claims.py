"""The verdict on finite-size corrections, in the form of claims.csv."""

import pandas as pd

from mncodes.audit.outlook import finite_size
from mncodes.experiments.cases import Rows


def measure(finite_size_fits: pd.DataFrame) -> Rows:
    yield finite_size.judge(finite_size_fits)
