"""Overlap and free energy along p from a blind start, by every method."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble, mark_methods
from mncodes.questions.toolkit.style import GREEN, NOISE_LABELS


def draw(figure: Figure, curves: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 4.0)
    blind = by_ensemble(curves[curves.start == "blind"])
    # Where the start never leaves the paramagnet there is nothing to see.
    ensembles = [(title, rows) for title, rows in blind if rows.overlap.max() > 0.5]
    columns = figure.subplots(2, len(ensembles), sharex="col").T
    for column, (title, rows) in zip(columns, ensembles, strict=True):
        grid = rows[rows.method == "grid"]
        for axes, value in zip(column, ("overlap", "free_energy"), strict=True):
            axes.plot(grid.p, grid[value], "k.", ms=2.5, label="grid solver", zorder=3)
            mark_methods(axes, rows, "p", value)
        if rows.K.iloc[0] % 2 == 0:
            label = "$m^2$: a doubtful bit picks the mirror"
            column[0].plot(grid.p, grid.overlap**2, "_", color=GREEN, ms=11, mew=0.9, label=label)
        column[0].set(title=title)
        column[1].set_xlabel(NOISE_LABELS["bsc"])
    columns[0, 0].set_ylabel("overlap")
    columns[0, 1].set_ylabel("free energy")
    figure.legend(*columns[0, 0].get_legend_handles_labels(), loc="outside lower center", ncols=5)
