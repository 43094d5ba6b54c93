"""Thresholds against rate, as points with error bars under Shannon's curve."""

from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.lines import Line2D

from mncodes.questions.toolkit.style import NOISE_LABELS


def draw_capacity(axes: Axes, shannon: pd.DataFrame, channel: str = "bsc") -> None:
    curve = shannon[shannon.channel == channel]
    sns.lineplot(
        curve, x="p", y="capacity", color="black", lw=0.8, label="Shannon's limit", ax=axes
    )
    axes.set(xlim=(0, curve.p.max()), ylim=(0, 1), xlabel=NOISE_LABELS[channel])


def draw_points(
    axes: Axes, points: pd.DataFrame, label: str, marker: str, colour: Any, size: float
) -> None:
    """A method's own transitions. The stability limit is a formula, and is left out."""
    points = points[points.p.notna() & (points.p != points.p_stability)]
    if points.empty:
        return
    place = (points.p, points.information_rate)
    axes.errorbar(
        *place,
        xerr=points.p_stderr.fillna(0),
        fmt="none",
        color=colour,
        lw=0.6,
        capsize=1,
        capthick=0.4,
    )
    axes.plot(
        *place,
        marker,
        color=colour,
        ms=size,
        mew=0.7,
        mfc=colour if marker == "." else "none",
        label=label,
    )


def draw_stability_limits(axes: Axes, points: pd.DataFrame) -> None:
    """The transitions that lie at the stability limit, which no method has measured."""
    limits = points[points.p == points.p_stability]
    if not limits.empty:
        place = (limits.p, limits.information_rate)
        axes.plot(*place, "kx", ms=5, mew=0.7, clip_on=False, label="stability limit")


def draw_rates(
    axes: Axes,
    rows: pd.DataFrame,
    rate: str,
    colour: Any,
    label: str | None = None,
    with_bounds: bool = True,
) -> Line2D:
    """Error rates with their intervals. Where no error was seen, a triangle is the upper bound.

    Returns the curve, for a legend.
    """
    seen = rows[rows[rate] > 0].sort_values("p")
    axes.vlines(seen.p, seen[f"{rate}_low"], seen[f"{rate}_high"], color=colour, lw=0.6)
    [curve] = axes.plot(seen.p, seen[rate], "o-", color=colour, ms=2.5, lw=0.8, label=label)
    if with_bounds:
        clean = rows[rows[rate] == 0]
        axes.plot(clean.p, clean[f"{rate}_high"], "v", c=colour, mfc="none", mew=0.6)
    return curve
