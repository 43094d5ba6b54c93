"""Each design as the file that `mncodes design` would write."""

import json

import pandas as pd

from mncodes.designer.result import text_of
from mncodes.questions.extensions.designs import name_of


def texts(designs: pd.DataFrame, short_designs: pd.DataFrame) -> dict[str, str]:
    rows = [*designs.assign(N=None).itertuples(), *short_designs.itertuples()]
    return {
        f"{name_of(row.channel, row.rate, row.N)}.yaml": text_of(
            json.loads(row.entry), row.rate, row.p_s, row.N
        )
        for row in rows
    }
