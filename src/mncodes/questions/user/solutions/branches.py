"""Overlap and entropy against the noise, with a colour for each start and prior."""

import math
from typing import Any

import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D

from mncodes.questions.toolkit.style import GREY, NOISE_LABELS
from mncodes.questions.user.solutions.strips import (
    COLOURS,
    ENSEMBLE,
    METHOD_NAMES,
    Curves,
    add_heading,
    draw_strips,
    name_of,
    prior_of,
    start_of,
)

_LABELS = {"overlap": "overlap $m$", "entropy": "entropy (bits a message bit)"}
_METHODS: dict[str, dict[str, Any]] = {
    "grid": {"marker": "o", "ls": "-"},
    "monte_carlo": {"marker": "D", "ls": "--"},
    "tap": {"marker": "+", "ls": ":"},
}
_OPEN: dict[str, Any] = {"mfc": "none", "mew": 0.6, "lw": 0.7}
_CAPPED: dict[str, Any] = {"marker": "x", "color": "black", "ls": "", "ms": 7, "mew": 0.7}
_BAR: dict[str, Any] = {"marker": "|", "ls": "", "ms": 7, "mew": 2.5, "alpha": 0.5}

_VISIBLE = 0.02
"""Of the overlap: a smaller step is no jump, and a smaller error hides behind its marker."""
_STEEPER = 3
"""Than the steps on both sides, for a jump. The end of a square root is 2.4 times as steep."""


def draw_branches(figure: Figure, solutions: pd.DataFrame) -> None:
    draw_strips(
        figure,
        solutions,
        by_strip=ENSEMBLE,
        by_curve=["field_scale", "known"],
        draw_strip=_draw_strip,
        inches=lambda curves: 2.6 + 0.125 * math.ceil(len(curves) / 2),
    )


def _draw_strip(place: SubFigure, curves: Curves) -> None:
    rows = pd.concat(curves)
    values = [value for value in _LABELS if rows[value].notna().any()]
    panels = place.subplots(1, len(values), squeeze=False, sharex=True)[0]
    handles = []
    for index, (curve, colour) in enumerate(zip(curves, COLOURS, strict=False)):
        first = curve.iloc[0]
        handles.append(Line2D([], [], c=colour, lw=2, label=start_of(first) + prior_of(first)))
        # Where curves coincide, their markers then nest.
        size = 3 + min(2, 5 / len(curves)) * index
        for axes, value in zip(panels, values, strict=True):
            _draw_curve(axes, curve.dropna(subset=value), value, colour, size)
        unsure = curve[_is_unsure(curve)]
        ends = ((unsure.overlap + sign * unsure.accuracy).clip(0, 1) for sign in (-1, 1))
        panels[0].vlines(unsure.noise, *ends, color=colour, lw=2.5, alpha=0.3)
    for axes, value in zip(panels, values, strict=True):
        axes.axhline(0, color="0.85", lw=0.6, zorder=0)
        # Or a ferromagnet's entropy of zero would be magnified until its rounding shows.
        axes.update_datalim([(first.noise, -0.01), (first.noise, 0.01)])
        axes.autoscale_view()
        axes.set(xlabel=NOISE_LABELS[first.channel], ylabel=_LABELS[value])
    panels[0].set_ylim(min(rows.overlap.min(), 0) - 0.06, 1.06)
    handles += [
        Line2D([], [], c=GREY, label=METHOD_NAMES[method], **_METHODS[method], **_OPEN)
        for method in rows.method.unique()
    ]
    if not rows.converged.all():
        handles.append(Line2D([], [], label="stopped at its cap", **_CAPPED))
    if _is_unsure(rows).any():
        handles.append(Line2D([], [], c=GREY, label="where the overlap may lie", **_BAR))
    add_heading(place, name_of(first), handles, columns=2 if rows.field_scale.ne(1).any() else 4)


def _is_unsure(rows: pd.DataFrame) -> pd.Series:
    return rows.converged & (rows.accuracy > _VISIBLE)


def _draw_curve(axes: Axes, curve: pd.DataFrame, value: str, colour: Any, size: float) -> None:
    for (method, _), rows in curve.groupby(["method", "trial"], dropna=False):
        run = rows.sort_values("noise")
        sns.lineplot(
            run,
            x="noise",
            y=value,
            units=_stretches(run),
            estimator=None,
            color=colour,
            mec=colour,
            ms=size,
            ax=axes,
            **_METHODS[method],
            **_OPEN,
        )
    capped = curve[~curve.converged]
    axes.plot(capped.noise, capped[value], zorder=3, **_CAPPED)


def _stretches(run: pd.DataFrame) -> pd.Series:
    """A number for each solution, shared by those that a line may join.

    Two branches may both be `suboptimal`, so a jump is also told by its steepness.
    """
    step = run.overlap.diff().abs()
    slope = step / run.noise.diff()
    is_on_branch = run.branch == run.branch.shift()
    smooth = slope.where(is_on_branch)
    beside = pd.concat([smooth.shift(), smooth.shift(-1)], axis=1).max(axis=1)
    jumps = (step > _VISIBLE) & (slope > _STEEPER * beside)
    is_at_rest = run.converged & run.converged.shift(fill_value=True)
    return (~is_on_branch | jumps | ~is_at_rest).cumsum()
