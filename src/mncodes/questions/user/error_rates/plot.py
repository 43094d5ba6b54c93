"""Waterfalls: error rates against the noise, with each ensemble's limits."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mncodes.questions.toolkit.best_code import BEST_CODE, draw_best_code
from mncodes.questions.toolkit.footnotes import add_footnotes
from mncodes.questions.toolkit.markers import draw_rates
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import GREY, NOISE_LABELS
from mncodes.questions.user.error_rates.refutation import without_refuted

_LINES = {"spinodal": ("--", "threshold at infinite length"), "shannon": (":", "Shannon's limit")}
_MESSAGE: dict[str, Any] = {"marker": "x", "ms": 3.5, "mew": 0.6, "lw": 0.4}

_PANELS_WIDTH = 4.4
"""The inches that two panels need. Beside a long name, the figure grows to leave them that."""


def draw(figure: Figure, rates: pd.DataFrame, limits: pd.DataFrame) -> None:
    limits = without_refuted(limits, rates)
    channels = rates.groupby("channel", sort=False)
    figure.set_size_inches(PAGE_WIDTH, 3.1 * len(channels))
    panels = figure.subplots(len(channels), 2, squeeze=False, sharex="row")
    for pair, (channel, rows) in zip(panels, channels, strict=True):
        _draw_channel(pair, rows, limits[limits.channel == channel], str(channel))
    legend_width = max(axes.get_legend().get_window_extent().width for axes in panels[:, 1])
    figure.set_figwidth(max(PAGE_WIDTH, _PANELS_WIDTH + legend_width / figure.dpi))
    add_footnotes(figure, pd.concat([limits, rates.drop(columns="bias", errors="ignore")]), "code")


def _draw_message(axes: Axes, rows: pd.DataFrame, rate: str, colour: Any) -> None:
    seen = rows[rows[rate] > 0].sort_values("p")
    axes.plot(seen.p, seen[rate], c=colour, **_MESSAGE)


def _draw_channel(pair: list[Axes], rows: pd.DataFrame, limits: pd.DataFrame, channel: str) -> None:
    in_db = channel == "awgn"
    curves = rows.assign(p=rows["ebn0_db" if in_db else "noise"]).groupby(
        ["code", "message_bits"], sort=False
    )
    colours = dict(zip(curves.groups, sns.color_palette("colorblind", len(curves)), strict=True))
    drawn_lines, drawn_curves = set(), {}
    for axes, unit in zip(pair, ("frame", "bit"), strict=True):
        rate = f"{unit}_error_rate"
        for (code, bits), own in curves:
            label = f"{code}, {bits:,} message bits"
            drawn_curves[label] = draw_rates(axes, own, rate, colours[code, bits], label)
            if (own.message_bits < own.scored_bits).any():
                _draw_message(axes, own, f"message_{rate}", colours[code, bits])
        for row in limits.to_dict("records"):
            colour = [colour for (code, _), colour in colours.items() if code == row["code"]][-1]
            for name, (style, _) in _LINES.items():
                if pd.notna(place := row[f"{name}_ebn0_db" if in_db else name]):
                    axes.axvline(place, ls=style, color=colour, lw=0.8)
                    drawn_lines.add(name)
        label = "$E_b/N_0$ in dB" if in_db else NOISE_LABELS[channel]
        if in_db and rows.ebn0_db.isna().all():
            axes.set_ylim(0.01, 1)  # without noise there is no point to scale by
        axes.set(yscale="log", xlabel=label, ylabel=f"{unit} error rate")
    has_best = [draw_best_code(pair[0], own, colours[key]) for key, own in curves]
    handles = list(drawn_curves.values())
    if any(has_best):
        handles.append(Line2D([], [], c=GREY, label="about the best of this length", **BEST_CODE))
    for name, (style, meaning) in _LINES.items():
        if name in drawn_lines:
            handles.append(Line2D([], [], ls=style, c=GREY, label=meaning))
    if (rows.message_bits < rows.scored_bits).any():
        handles.append(Line2D([], [], c=GREY, label="in the message alone", **_MESSAGE))
    if (rows.frame_errors == 0).any():
        handles.append(
            Line2D(
                [], [], marker="v", ls="", c=GREY, mfc="none", label="no error seen: upper bound"
            )
        )
    _add_legend(pair[1], handles)


def _add_legend(axes: Axes, handles: list[Line2D]) -> None:
    # Given a label, Matplotlib would drop it for a leading _, and typeset what stands between $s.
    legend = axes.legend(handles, [""] * len(handles), loc="upper left", bbox_to_anchor=(1, 1))
    for text, handle in zip(legend.get_texts(), handles, strict=True):
        text.set(text=handle.get_label(), parse_math=False)
