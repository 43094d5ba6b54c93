"""The frame of both pictures: a *strip* of panels for each ensemble, under its title and legend."""

from collections.abc import Callable
from typing import Any

import pandas as pd
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D

from mncodes.questions.toolkit.footnotes import add_footnotes
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import PALETTE

ENSEMBLE = ["ensemble", "bias", "channel"]
METHOD_NAMES = {"grid": "grid", "monte_carlo": "Monte Carlo", "tap": "TAP"}
COLOURS = [PALETTE[index] for index in (0, 3, 2, 4, 1, 9)]
"""An ensemble with more curves than these goes on in another strip."""

Curves = list[pd.DataFrame]
"""The solutions that each colour of a strip stands for."""

_MOST_STRIPS = 20


def draw_strips(
    figure: Figure,
    solutions: pd.DataFrame,
    by_strip: list[str],
    by_curve: list[str],
    draw_strip: Callable[[SubFigure, Curves], None],
    inches: Callable[[Curves], float],
) -> None:
    """`by_strip` and `by_curve` name the columns that tell strips apart, and curves within one."""
    strips: list[Curves] = []
    for _, rows in solutions.groupby(by_strip, sort=False):
        curves = [curve for _, curve in rows.groupby(by_curve)]
        strips += [curves[i : i + len(COLOURS)] for i in range(0, len(curves), len(COLOURS))]
        if len(strips) > _MOST_STRIPS:
            del strips[_MOST_STRIPS:]
            figure.suptitle(f"The first {_MOST_STRIPS} rows of panels. The tables hold the rest.")
            break
    heights = list(map(inches, strips))
    figure.set_size_inches(PAGE_WIDTH, sum(heights))
    places = figure.subfigures(len(strips), squeeze=False, height_ratios=heights)
    for place, curves in zip(places.flat, strips, strict=True):
        draw_strip(place, curves)
    add_footnotes(figure, pd.concat(curve for curves in strips for curve in curves), "ensemble")


def add_heading(place: SubFigure, title: str, handles: list[Line2D], columns: int) -> None:
    legend = place.legend(
        handles=handles,
        title=title,
        title_fontproperties={"weight": "bold", "size": 8},
        loc="outside upper left",
        alignment="left",
        ncols=columns,
        handlelength=2.6,
    )
    legend.get_title().set_parse_math(False)


def name_of(row: Any) -> str:
    return row.ensemble + ("" if row.bias == 0.5 else f", bias {row.bias:g}")


def start_of(row: Any) -> str:
    return f"start {100 * row.known:.10g}% known" if row.known else "blind start"


def prior_of(row: Any) -> str:
    return "" if row.field_scale == 1 else f", wrong prior (field × {row.field_scale:g})"
