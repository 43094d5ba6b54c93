"""The best mixture of rows, and real decoding with it beside the regular code."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import AMBER, BLUE, GREEN, GREY, NOISE_LABELS, RED


def draw(
    figure: Figure, irregular_ensemble: pd.DataFrame, irregular_decoding: pd.DataFrame
) -> None:
    figure.set_size_inches(PAGE_WIDTH, 2.9)
    mixture, decoding = figure.subplots(1, 2, width_ratios=(2, 3))
    sns.barplot(
        irregular_ensemble, x="K", y="share", hue="L", palette={1: AMBER, 2: BLUE}, ax=mixture
    )
    mixture.set(xlabel="$K$", ylabel="share of rows")
    for (name, rows), colour in zip(
        irregular_decoding.groupby("ensemble"), (GREEN, RED), strict=True
    ):
        decoding.vlines(
            rows.p, rows.frame_error_rate_low, rows.frame_error_rate_high, color=colour, lw=0.6
        )
        decoding.plot(rows.p, rows.frame_error_rate, "o-", color=colour, ms=3)
        _name_line(decoding, rows.p_s.iloc[0], name, colour, "right")
    first = irregular_decoding.iloc[0]
    _name_line(decoding, first.p_shannon, "Shannon", GREY, "left")
    decoding.set(xlabel=NOISE_LABELS["bsc"], ylabel=f"frame error rate, $N$ = {first.N:,}")
    decoding.margins(x=0.14)


def _name_line(axes: Axes, p: float, name: str, colour: Any, side: str) -> None:
    axes.axvline(p, color=colour, lw=0.7, dashes=(3, 2))
    axes.text(
        p,
        1.02,
        f"{name}\n{p:.4f}",
        transform=axes.get_xaxis_transform(),
        ha=side,
        color=colour,
        size=7,
    )
