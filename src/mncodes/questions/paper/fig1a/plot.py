"""Fig. 1a and 1b, with the paper's markers."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mncodes.questions.toolkit.inset import draw_inset
from mncodes.questions.toolkit.markers import draw_capacity, draw_points, draw_stability_limits
from mncodes.questions.toolkit.style import BLUE, GREEN, GREY, RED


def draw(
    figure: Figure,
    points: pd.DataFrame,
    shannon: pd.DataFrame,
    branches: pd.DataFrame,
    marks: pd.DataFrame,
) -> None:
    panel = "fig1a" if points.transition.iloc[0] == "thermodynamic" else "fig1b"
    figure.set_size_inches(3.4, 3.2)
    axes = figure.subplots()
    draw_capacity(axes, shannon)
    tap, monte_carlo, grid = (points[points.method == m] for m in ("tap", "monte_carlo", "grid"))
    draw_points(axes, grid, "grid solver", ".", GREY, 2)
    if panel == "fig1a":
        draw_points(axes, tap[tap.bias == 0.5], "TAP, unbiased", "+", RED, 7)
        draw_points(axes, tap[tap.bias != 0.5], "TAP, biased", "D", GREEN, 4)
        draw_points(axes, monte_carlo, "Monte Carlo", "s", BLUE, 6)
        axes.set_ylabel("information rate $R\\,H_2(f_s)$")
    else:
        draw_points(axes, tap, "TAP", "+", RED, 7)
        draw_points(axes, monte_carlo, "Monte Carlo", "D", BLUE, 4)
        axes.set_ylabel("rate $R$")
    draw_stability_limits(axes, points)
    axes.legend(loc="center right", bbox_to_anchor=(1.01, 0.29))
    _name_panel(axes, panel, points)
    draw_inset(axes.inset_axes((0.43, 0.57, 0.54, 0.35)), branches, marks)


def _name_panel(axes: Axes, panel: str, points: pd.DataFrame) -> None:
    K, L = int(points.K.iloc[0]), int(points.L.iloc[0])
    weights = f"$K = L = {K}$" if K == L else f"$K = {K}$, $L = {L}$"
    axes.text(0.03, 0.03, f"({panel[-1]})  {weights}", transform=axes.transAxes)
