"""All claims, in reading order, and their verdicts."""

from collections.abc import Mapping

import pandas as pd

from mncodes.audit import agreement, capacity, solutions, weight_two
from mncodes.audit.verdict import Claim
from mncodes.errors import InputError
from mncodes.files import StrPath
from mncodes.tables import read_table

CLAIMS = [
    value
    for module in (solutions, capacity, weight_two, agreement)
    for value in vars(module).values()
    if isinstance(value, Claim)
]


def judge_all(claims: list[Claim], evidence: Mapping[str, StrPath]) -> pd.DataFrame:
    """`evidence` gives the path of each table by name."""
    for claim in claims:
        if claim.evidence not in evidence:
            raise InputError(f"claim {claim.id} needs the table {claim.evidence}.csv")
    return pd.DataFrame([claim.judge(read_table(evidence[claim.evidence])) for claim in claims])
