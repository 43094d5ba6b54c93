"""Fig. 1a, magnified: each point's distance from Shannon's limit."""

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from mncodes.channels import binary_entropy
from mncodes.questions.toolkit.panels import mark_methods
from mncodes.questions.toolkit.style import GREY


def draw(figure: Figure, fig1a: pd.DataFrame) -> None:
    figure.set_size_inches(4.6, 2.8)
    slope = np.log2((1 - fig1a.p) / fig1a.p)
    table = fig1a.assign(
        gap=1 - binary_entropy(fig1a.p) - fig1a.information_rate, gap_stderr=slope * fig1a.p_stderr
    )
    # Unbiased messages have no gap at any rate, so one of those points stands for all.
    rows = table[table.C.isin(table.C[table.bias != 0.5])]
    axes, grid = figure.subplots(), rows[rows.method == "grid"].sort_values("bias")
    axes.axhline(0, color=GREY, lw=0.5)
    axes.plot(grid.bias, grid.gap, "k.-", lw=0.6, ms=3, label="grid solver")
    mark_methods(axes, rows, "bias", "gap")
    axes.set(xlabel="bias: the chance that a message bit is 1", xlim=(0, 0.52))
    axes.set_ylabel("capacity − information rate, bits")
    axes.legend(loc="upper right")
