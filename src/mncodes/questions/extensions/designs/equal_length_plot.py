"""Waterfalls at equal length and rate, above what they cost."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mncodes.questions.extensions.designs import RIVALS
from mncodes.questions.toolkit.best_code import BEST_CODE, draw_best_code
from mncodes.questions.toolkit.markers import draw_rates
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import AMBER, BLUE, GREEN, RED

_COLOURS = dict(zip(RIVALS, (RED, GREEN, BLUE, AMBER), strict=True))


def draw(figure: Figure, equal_length: pd.DataFrame) -> None:
    lengths = equal_length.assign(p=equal_length.ebn0_db).groupby("N")
    figure.set_size_inches(PAGE_WIDTH, 4.4)
    panels = figure.subplots(
        2, len(lengths), squeeze=False, sharex="col", sharey="row", height_ratios=[2, 1]
    )
    foot = equal_length.frame_error_rate[equal_length.frame_errors > 0].min() / 3
    for (errors, costs), (N, rows) in zip(panels.T, lengths, strict=True):
        for name, colour in _COLOURS.items():
            own = rows[rows.code == name].sort_values("p")
            draw_rates(errors, own, "frame_error_rate", colour, RIVALS[name])
            costs.plot(own.p, own.edge_updates, "o-", c=colour, ms=2.5, lw=0.8)
        errors.set(yscale="log", ylim=(foot, 1.5), title=f"$N$ = {N:,}")
        draw_best_code(errors, rows[rows.code == "design"], "black")
        costs.set(yscale="log", xlabel="$E_b/N_0$ in dB")
    panels[0, 0].set_ylabel("frame error rate")
    panels[1, 0].set_ylabel("edge updates\na message bit")
    handles = panels[0, 0].get_legend_handles_labels()[0]
    handles.append(Line2D([], [], c="black", label="normal approximation", **BEST_CODE))
    figure.legend(handles=handles, loc="outside upper center", ncols=5)
