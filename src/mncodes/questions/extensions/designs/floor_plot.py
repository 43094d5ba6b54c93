"""One design's waterfall, and what lies beneath it."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.markers import draw_rates
from mncodes.questions.toolkit.style import BLUE, NOISE_LABELS, RED


def draw(figure: Figure, design_floor: pd.DataFrame, floor_baseline: pd.DataFrame) -> None:
    figure.set_size_inches(4.6, 3.0)
    axes = figure.subplots()
    for rows, colour, name in (
        (floor_baseline, BLUE, "$K = L = 2$"),
        (design_floor, RED, "design for long codes"),
    ):
        draw_rates(axes, rows, "frame_error_rate", colour, name)
    few = design_floor[design_floor.nearly_right > 0]
    label = "its frames with a few wrong bits"
    axes.plot(few.p, few.nearly_right / few.frames, "s", c=RED, mfc="none", ms=5, label=label)
    title = f"rate {design_floor.rate.iloc[0]:.3g}, $N$ = {design_floor.N.iloc[0]:,}"
    axes.set(yscale="log", xlabel=NOISE_LABELS["bsc"], ylabel="frame error rate", title=title)
    axes.locator_params(axis="x", nbins=5)
    axes.legend(loc="upper left")
