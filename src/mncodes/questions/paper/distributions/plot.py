"""π(x) and ρ(y) in each phase."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import AMBER, BLUE

_ROWS = {"pi": (r"$\pi(x)$", "$x$", BLUE), "rho": (r"$\rho(y)$", "$y$", AMBER)}


def draw(figure: Figure, distributions: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 3.4)
    phases = distributions.groupby(["p", "branch"], sort=False)
    columns = figure.subplots(2, len(phases)).T
    for column, ((p, branch), rows) in zip(columns, phases, strict=True):
        column[0].set_title(f"{branch}, $p$ = {p:g}")
        for axes, (name, (label, variable, colour)) in zip(column, _ROWS.items(), strict=True):
            bins = rows[rows.distribution == name]
            axes.bar(bins.value, bins.share, width=2 / len(bins), color=colour, lw=0)
            axes.set(xlabel=variable, xticks=[-1, 0, 1])
            if axes.get_subplotspec().is_first_col():
                axes.set_ylabel(f"{label}, share in a bin")
