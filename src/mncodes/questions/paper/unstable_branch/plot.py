"""The ferromagnet's stability, the rim of its basin, and what a finite push makes of p₁."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import BLUE, GREEN, GREY, NOISE_LABELS, RED


def draw(
    figure: Figure,
    unstable_branch: pd.DataFrame,
    perturbations: pd.DataFrame,
    ferromagnet_growth: pd.DataFrame,
) -> None:
    figure.set_size_inches(PAGE_WIDTH, 2.6)
    growth, rim, resets = figure.subplots(1, 3, sharex=True)
    growth.axhline(1, color=GREY, lw=0.6)
    for role, label, colour in (("control", "control", BLUE), ("paper", "(2,4,2)", RED)):
        rows = ferromagnet_growth[ferromagnet_growth.role == role]
        growth.plot(rows.p, rows.growth, color=colour, label=label)
    growth.set(title="stable below 1", ylabel="eigenvalue at the ferromagnet")
    growth.legend(loc="lower right")

    rows = unstable_branch.reset_index()
    fold = rows.p.idxmin()
    stable, unstable = rows.loc[:fold], rows.loc[fold:]
    rim.plot(stable.p, stable.doubt, color=GREEN, lw=1.6, label="stable")
    rim.plot(unstable.p, unstable.doubt, color=GREEN, dashes=(3, 2), label="unstable")
    rim.annotate("$p_s$", (rows.p[fold], rows.doubt[fold]), (-13, -2), textcoords="offset points")
    rim.set(
        title="the rim of its basin", yscale="log", ylabel=r"doubt $\langle\sqrt{1 - y^2}\rangle$"
    )
    rim.legend(loc="lower left")

    resets.plot(perturbations.p_1, perturbations.perturbation, "o", c=RED, mfc="none")
    resets.set(title="the apparent $p_1$", yscale="log", ylabel="share of fields reset to zero")
    for axes in (growth, rim, resets):
        axes.set(xlim=(0, 0.5), xlabel=NOISE_LABELS["bsc"])
