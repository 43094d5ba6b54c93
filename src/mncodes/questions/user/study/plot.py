"""A user's own ensembles: each one's thresholds under Shannon's limit, a panel for each channel."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.footnotes import add_footnotes
from mncodes.questions.toolkit.markers import draw_capacity, draw_points, draw_stability_limits
from mncodes.questions.toolkit.style import BLUE, RED

_MARKERS = {"grid": ("o", "grid solver"), "monte_carlo": ("D", "Monte Carlo"), "tap": ("+", "TAP")}


def draw(figure: Figure, study: pd.DataFrame, shannon: pd.DataFrame) -> None:
    channels = study.groupby("channel", sort=False)
    figure.set_size_inches(3.8 * len(channels), 3.4)
    panels = figure.subplots(1, len(channels), squeeze=False)[0]
    for axes, (channel, rows) in zip(panels, channels, strict=True):
        draw_capacity(axes, shannon, channel)
        for (transition, method), points in rows.groupby(["transition", "method"]):
            marker, name = _MARKERS[method]
            colour = BLUE if transition == "spinodal" else RED
            draw_points(axes, points, f"{transition}, {name}", marker, colour, 4.5)
        draw_stability_limits(axes, rows)
        # Ensembles of one rate share a label, beside the curve.
        for rate, own in rows.groupby(rows.information_rate.round(2)):
            names = {
                row.ensemble + ("" if row.bias == 0.5 else f", bias {row.bias:g}"): 0
                for row in own.itertuples()
            }
            place = (own.p_shannon.max(), rate)
            axes.annotate(
                "\n".join(names),
                place,
                (8, 0),
                textcoords="offset points",
                size=7,
                va="center",
                parse_math=False,
            )
        axes.set(ylabel="information rate", xlim=(0, max(axes.get_xlim()[1], rows.p_shannon.max())))
        axes.legend(loc="upper right")
    add_footnotes(figure, study, "ensemble")
