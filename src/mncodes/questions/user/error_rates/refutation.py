"""Holding a threshold against the error rates that are drawn beside it.

A code of finite length does decode some frames beyond its threshold, since some frames get less
noise than the mean. The normal approximation says how many, for an ideal code that decodes whenever
the channel delivers as much information as it does at the threshold. A real code that does far
better than that one does not have this threshold.
"""

import math
from typing import Any

import pandas as pd

from mncodes.basics.notes import joined, separate, warned
from mncodes.channels import channel_named
from mncodes.finite_length import BestCode, margin_for

_CLEARLY = 3
"""Standard deviations of a frame's noise by which the real code must beat the ideal one. That
leaves room for the scatter between codes of one ensemble, which is of the order of one."""


def without_refuted(limits: pd.DataFrame, rates: pd.DataFrame) -> pd.DataFrame:
    """A copy of `limits` in which each spinodal that the `rates` refute has given way to a note.

    The note is also issued as a warning.
    """
    rows = limits.to_dict("records")
    for limit in rows:
        # Beyond a continuous transition errors grow from zero, so most frames may still decode.
        if pd.isna(limit["spinodal"]) or limit["continuous"]:
            continue
        own = rates[(rates.code == limit["code"]) & (rates.channel == limit["channel"])]
        refuting = [point for point in own.itertuples() if _refutes(point, limit["spinodal"])]
        if refuting:
            note = _note(limit, max(refuting, key=lambda point: point.noise))
            earlier = separate(limit["notes"]) if pd.notna(limit["notes"]) else []
            limit["notes"] = joined([*earlier, *warned([note])])
            limit["spinodal"] = limit["spinodal_ebn0_db"] = None
    return pd.DataFrame(rows)


def _refutes(point: Any, threshold: float) -> bool:
    """Whether this row of error rates shows most frames decoded, clearly beyond the `threshold`."""
    if point.noise <= threshold or point.frame_error_rate_high >= 0.5:
        return False
    channel, sent = channel_named(point.channel), int(point.bits - point.punctured)
    # Biased messages differ in how many bits of information they hold, with this standard
    # deviation. That widens the waterfall, so the ideal code is given the lightest of them.
    bias = point.bias
    spread = math.sqrt(point.message_bits * bias * (1 - bias)) * abs(math.log2((1 - bias) / bias))
    needed = sent * channel(threshold).capacity - _CLEARLY * spread
    ideal = BestCode(channel, sent, math.floor(needed))
    return margin_for(point.frame_error_rate_high) - ideal.margin(point.noise) > _CLEARLY


def _note(limit: dict, point: Any) -> str:
    if limit["channel"] == "awgn" and pd.notna(limit["spinodal_ebn0_db"]):
        threshold, level = f"{limit['spinodal_ebn0_db']:.2f} dB", f"{point.ebn0_db:.2f} dB"
    else:
        threshold, level = f"{limit['spinodal']:.4g}", f"{point.noise:.4g}"
    return (
        f"the threshold of its {limit['basis']}, {threshold}, is not drawn, since the code refutes "
        f"it: at {level} it decoded {point.frames - point.frame_errors:,} of {point.frames:,} "
        "frames, more than its finite length explains"
    )
