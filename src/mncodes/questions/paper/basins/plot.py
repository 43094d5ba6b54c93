"""The border between the ferromagnet's basin and the paramagnet's."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import by_ensemble
from mncodes.questions.toolkit.style import NOISE_LABELS, PALETTE


def draw(figure: Figure, basins: pd.DataFrame) -> None:
    axes = figure.subplots()
    for (title, rows), colour in zip(by_ensemble(basins), PALETTE, strict=False):
        grid, tap = rows[rows.method == "grid"], rows[rows.method == "tap"]
        axes.plot(grid.p, grid.known, color=colour, label=title)
        axes.plot(tap.p, tap.known, "+", color=colour, ms=6)
    axes.plot([], [], "k+", ms=6, label="TAP")
    axes.text(0.04, 0.92, "flows to the ferromagnet", transform=axes.transAxes)
    axes.text(0.4, 0.48, "flows to the paramagnet", transform=axes.transAxes)
    axes.set(xlim=(0, basins.p.max()), ylim=(0, 1), xlabel=NOISE_LABELS["bsc"])
    axes.set_ylabel("share of bits known at the start")
    axes.locator_params(axis="x", nbins=4)
    axes.legend(loc="lower right")
