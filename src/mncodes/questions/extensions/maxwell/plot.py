"""Maxwell's construction. The horizontal axis is the channel's entropy, so that areas are true."""

from textwrap import fill

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from mncodes.channels import Channel, channel_named, shannon_limit
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import AMBER, BLUE, GREEN, NOISE_LABELS, RED
from mncodes.transitions.maxwell import area_of, equilibrium, lobes_of, stretches_of

_THIN = 0.02
"""Lobes that are narrower than this need a closer look."""

_MOSTLY = 0.95
"""If less of a lobe than this share is in view, the two no longer look equal."""


def draw(figure: Figure, fixed_points: pd.DataFrame) -> None:
    curves = fixed_points.groupby("ensemble", sort=False)
    figure.set_size_inches(PAGE_WIDTH if len(curves) > 1 else 4.4, 3.4 if len(curves) > 1 else 4.2)
    panels = figure.subplots(1, len(curves), sharey=True, squeeze=False)[0]
    for axes, (name, curve) in zip(panels, curves, strict=True):
        _draw_panel(axes, curve, channel_named(curve.channel.iloc[0]))
        add_title(axes, str(name), curve.rate.iloc[0])
        if curve[["p_s", "p_c"]].notna().any(axis=None):
            columns = 2 if len(curves) == 1 else 1
            axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.22), ncols=columns)
    panels[0].set(ylabel="uncertainty $g$ about a sent bit", ylim=(-0.02, 1.04))


def add_title(axes: Axes, name: str, rate: float) -> None:
    """The `name` may be that of a user's file: long, or with a $ that opens no formula."""
    axes.set_title(fill(f"{name}, rate {rate:.3g}", 60), parse_math=False)


def _draw_panel(axes: Axes, curve: pd.DataFrame, channel: type[Channel]) -> None:
    for rows in stretches_of(curve):
        style = "-" if rows.stable.iloc[-1] else "--"
        axes.plot(rows.channel_entropy, rows.uncertainty, style, color="black", lw=0.9)
    places = {}
    for column, name, colour in (("p_s", "spinodal", BLUE), ("p_c", "thermodynamic", RED)):
        if pd.notna(p := curve[column].iloc[0]):
            places[column] = 1 - channel(p).capacity
            axes.axvline(places[column], color=colour, lw=0.8, label=f"{name}, at noise {p:.4f}")
    low, high = 0.0, 1.0
    if "p_c" in places:
        low, high = _span(places.get("p_s", 0), places["p_c"])
        _shade(axes, curve, places["p_c"], high)

    is_whole = high - low >= 1
    axes.set(
        xlim=(low - 0.01 * is_whole, high), xlabel="1 − capacity" + ", enlarged" * (not is_whole)
    )
    axes.locator_params(axis="x", nbins=6 if is_whole else 4)
    ticks = np.linspace(low, high, 5 if is_whole else 4)[1:-1]
    noise = [float(f"{shannon_limit(channel, 1 - h):.{2 if is_whole else 3}g}") for h in ticks]
    top = axes.secondary_xaxis("top")
    top.set_ticks([1 - channel(p).capacity for p in noise], [f"{p:g}" for p in noise])
    top.set_xlabel(NOISE_LABELS[channel.name])


def _span(spinodal: float, transition: float) -> tuple[float, float]:
    gap = transition - spinodal
    if 1e-4 < gap < _THIN:
        return max(spinodal - gap, 0), min(transition + 6 * gap, 1)
    return 0, min(4 * transition, 1) if 0 < transition < 0.1 else 1


def _shade(axes: Axes, curve: pd.DataFrame, line: float, right_edge: float) -> None:
    """The areas that the thermodynamic transition's `line` cuts off."""
    if lobes := lobes_of(curve, line):
        for outline, colour, side in zip(
            lobes[::-1], (AMBER, GREEN), ("left", "right"), strict=True
        ):
            label = f"{side} area, {area_of(outline):.2g}"
            in_view = np.minimum(outline, (right_edge, np.inf))
            if area_of(in_view) < _MOSTLY * area_of(outline):
                label += ", partly in view"
            axes.fill(*outline.T, color=colour, alpha=0.35, lw=0, label=label)
    else:
        # Without two lobes, the area under the dominant solutions says the same.
        # The curve's own points are added, since an enlarged plot spans only a few even steps.
        even = np.linspace(line, curve.channel_entropy.max(), 2000)
        h = np.union1d(even, curve.channel_entropy[curve.channel_entropy > line])
        g = equilibrium(curve, h)
        label = f"area, {np.trapezoid(g, h):.2g}: the information rate"
        axes.fill_between(h, g, color="black", alpha=0.1, lw=0, label=label)
