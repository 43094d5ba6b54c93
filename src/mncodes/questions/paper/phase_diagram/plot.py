"""The phases of K = L = 2 in the plane of flip rate and rate."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from scipy.interpolate import pchip_interpolate

from mncodes.questions.toolkit.markers import draw_capacity
from mncodes.questions.toolkit.style import AMBER, BLUE, GREEN, RED


def draw(figure: Figure, phase_diagram: pd.DataFrame, shannon: pd.DataFrame) -> None:
    figure.set_size_inches(4.6, 3.6)
    axes = figure.subplots()
    table = phase_diagram.sort_values("rate")
    draw_capacity(axes, shannon)
    limit = shannon[shannon.channel == "bsc"].sort_values("capacity")
    rate = np.linspace(table.rate.min(), table.rate.max(), 200)
    # Between the points each line follows Shannon's curve, which a straight segment would cross.
    smooth = {
        mark: pchip_interpolate(table.rate, table[mark] / table.p_shannon, rate)
        * np.interp(rate, limit.capacity, limit.p)
        for mark in ("p_s", "p_2")
    }
    for mark, meaning, colour in (
        ("p_s", "spinodal", GREEN),
        ("p_2", "paramagnet turns unstable", BLUE),
    ):
        axes.plot(table[mark], table.rate, ".", color=colour)
        axes.plot(smooth[mark], rate, color=colour, lw=0.8, label=f"${mark}$: {meaning}")
    axes.plot(
        table.p_3, table.rate, "o", c=RED, mfc="none", ms=5, label="$p_3$: equal free energies"
    )
    shade: dict[str, Any] = {"alpha": 0.18, "lw": 0}
    axes.fill_betweenx(
        rate, 0, smooth["p_s"], color=GREEN, label="decodes from no knowledge", **shade
    )
    axes.fill_betweenx(
        rate, smooth["p_s"], smooth["p_2"], color=AMBER, label="ends sub-optimal", **shade
    )
    axes.fill_betweenx(
        rate, smooth["p_2"], 0.5, color=BLUE, label="stays paramagnetic", alpha=0.08, lw=0
    )
    axes.set(ylabel="rate $R$", xlim=(0, 0.36), ylim=(rate.min() - 0.02, rate.max() + 0.02))
    axes.legend(loc="upper right", bbox_to_anchor=(1, 0.96))
