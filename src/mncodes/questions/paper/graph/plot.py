"""Message bits above their checks, and noise bits below."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.style import AMBER, BLUE


def draw(figure: Figure, graph: pd.DataFrame) -> None:
    figure.set_size_inches(5.2, 2.1)
    axes, checks = figure.subplots(), graph.row.max() + 1
    check_places = (np.arange(checks) + 0.5) / checks
    # One check that has all its edges, since the repair takes one from B.
    shown = graph.groupby("row").size().iloc[checks // 2 - 1 :].idxmax()
    for name, height, colour, label in (
        ("A", 1, BLUE, "message bits $ξ$"),
        ("B", -1, AMBER, "noise bits $ζ$"),
    ):
        ones = graph[graph.matrix == name]
        # Each bit stands near its checks, which untangles the picture.
        places = (
            ones.groupby("column").row.mean().rank(method="first") - 0.5
        ) / ones.column.nunique()
        for row, column in zip(ones.row, ones.column, strict=True):
            style = {"c": colour, "lw": 2} if row == shown else {"c": "0.7", "lw": 0.7}
            axes.plot(
                [check_places[row], places[column]], [0, height], zorder=1 + (row == shown), **style
            )
        axes.plot(places, np.full(places.size, height), "o", c=colour, ms=10, zorder=3)
        axes.text(-0.01, height, label, ha="right", va="center")
        axes.text(1.01, height / 2, f"ones of ${name}$", va="center", color="0.35")
    axes.plot(check_places, np.zeros(checks), "s", c="black", mfc="white", ms=9, zorder=3)
    axes.text(-0.01, 0, "checks $z$", ha="right", va="center")
    axes.set(xlim=(0, 1), ylim=(-1.2, 1.2))
    axes.set_axis_off()
