"""Fig. 1a and 1b on other channels."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.markers import draw_capacity, draw_points, draw_stability_limits
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import GREEN, GREY, RED

_CHANNEL_NAMES = {"awgn": "Gaussian noise", "bec": "erasures"}


def draw(figure: Figure, other_noise: pd.DataFrame, shannon: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 5.2)
    panels = other_noise.groupby(["channel", "transition"], sort=False)
    for axes, ((channel, transition), rows) in zip(figure.subplots(2, 2).flat, panels, strict=True):
        draw_capacity(axes, shannon, channel)
        tap = rows[rows.method == "tap"]
        draw_points(axes, rows[rows.method == "grid"], "grid solver", "o", GREY, 6.5)
        draw_points(axes, tap[tap.bias == 0.5], "TAP, unbiased", "+", RED, 5.5)
        draw_points(axes, tap[tap.bias != 0.5], "TAP, biased", "D", GREEN, 3)
        draw_stability_limits(axes, rows)
        weights = f"$K$ = {rows.K.iloc[0]:g}, $L$ = {rows.L.iloc[0]:g}"
        axes.set(
            title=f"{_CHANNEL_NAMES[channel]}: {transition}, {weights}", ylabel="information rate"
        )
        axes.legend(loc="upper right")
