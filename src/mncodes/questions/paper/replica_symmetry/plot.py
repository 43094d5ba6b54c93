"""What a mismatched noise prior does to the two tests of replica symmetry."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble, mark_methods
from mncodes.questions.toolkit.style import GREY


def draw(figure: Figure, replica_symmetry: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 4.0)
    table = replica_symmetry.eval("excess = self_overlap - magnetisation")
    ensembles = [(title, own) for title, rows in by_ensemble(table) for _, own in rows.groupby("p")]
    columns = figure.subplots(2, len(ensembles), sharex=True, sharey="row").T
    for column, (title, rows) in zip(columns, ensembles, strict=True):
        for axes, value in zip(column, ("excess", "distance"), strict=True):
            axes.axhline(0, color=GREY, lw=0.5)
            axes.axvline(1, color=GREY, lw=0.5, dashes=(1, 1.5))
            mark_methods(axes, rows, "field_scale", value)
        column[0].set_title(f"{title}\n$p$ = {rows.p.iloc[0]:g}")
        column[1].set_xlabel(r"assumed $F_\tau$ / true $F_\tau$")
    columns[0, 0].set_ylabel("self-overlap − magnetisation")
    columns[0, 1].set_ylabel("distance between two copies")
    columns[0, 0].legend()
