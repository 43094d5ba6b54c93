"""Overlap against iteration: each TAP trial over the saddle point's trajectory."""

from functools import partial

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble


def draw(figure: Figure, trajectories: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 2.9)
    growth, detail, biased = figure.subplots(1, 3)
    (title, rows), (biased_title, biased_rows) = by_ensemble(trajectories)
    colours = dict(zip(trajectories.p.unique(), sns.color_palette("colorblind"), strict=False))
    draw_runs = partial(_draw_runs, colours)
    draw_runs(growth, rows, "from_start", "self_overlap")
    growth.axhspan(0.02, 2, color="0.92", lw=0, zorder=0)
    growth.set(title=f"{title}: the whole run", yscale="log", ylim=(1e-26, 2))
    growth.set(xlabel="iteration", ylabel="self-overlap $q$")
    draw_runs(detail, rows[rows.iteration > 0], "iteration", "overlap")
    detail.set(
        title="the shaded part", xlabel="iterations since $q$ = 0.02", ylabel="overlap $|m|$"
    )
    draw_runs(biased, biased_rows, "from_start", "overlap")
    biased.set(title=biased_title, xlabel="iteration", ylabel="overlap $m$")
    growth.legend(loc="lower right")
    biased.legend(loc="center right", bbox_to_anchor=(1, 0.35))


def _draw_runs(colours: dict, axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    for p, runs in rows.groupby("p"):
        saddle, colour = runs[runs.method == "monte_carlo"], colours[p]
        axes.plot(saddle[x], saddle[y], color=colour, lw=3.5, alpha=0.35, label=f"$p$ = {p:g}")
        for _, trial in runs[runs.method == "tap"].groupby("trial"):
            axes.plot(trial[x], trial[y], color=colour, lw=0.5)
