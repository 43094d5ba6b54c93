"""The curve under a waterfall: the normal approximation, held within the exact bounds."""

from statistics import NormalDist
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from mncodes.channels import Gaussian, channel_named, ebn0_of
from mncodes.finite_length import BestCode, margin_for

BEST_CODE: dict[str, Any] = {"ls": "-.", "lw": 0.8}

_FEWEST_BITS = 100
"""Shorter codes can beat the approximation by far."""


def draw_best_code(axes: Axes, rows: pd.DataFrame, colour: Any) -> bool:
    """Draw the curve for the code of these rows of `simulate`, and return whether there is one.

    It runs down to the foot of the axes. A biased message gets none: the bounds assume fair bits.
    """
    code = rows.iloc[0]
    sent = int(code.bits - code.punctured)
    if sent < _FEWEST_BITS or not code.message_bits or code.get("bias", 0.5) != 0.5:
        return False
    best = BestCode(channel_named(code.channel), sent, int(code.message_bits))
    foot, top = axes.get_ylim()
    foot = foot if 0 < foot < 0.01 else 0.01
    points = []
    for margin in np.linspace(margin_for(0.9), margin_for(foot), 50):
        noise, rate = best.noise_at(margin), NormalDist().cdf(-margin)
        if abs(best.margin(noise) - margin) < 0.01:  # otherwise no noise has this margin
            points.append((best.within_bounds(noise, rate), rate))
    points = [(noise, rate) for noise, rate in points if noise]
    if best.channel is Gaussian:
        points = [(ebn0_of(noise, code.information_rate) or 0, rate) for noise, rate in points]
    if points:
        axes.plot(*np.transpose(points), c=colour, **BEST_CODE)
        axes.set_ylim(foot, max(top, 1.2))
    return bool(points)
