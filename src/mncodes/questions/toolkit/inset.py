"""Branches against the flip rate: thick if dominant, thin if metastable, dashed if unstable."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from mncodes.questions.toolkit.style import GREY

STATUS_STYLES: dict[str, dict[str, Any]] = {
    "dominant": {"lw": 2.0, "solid_capstyle": "butt"},
    "metastable": {"lw": 0.6},
    "unstable": {"lw": 0.7, "dashes": (3, 2)},
}


def draw_branch(axes: Axes, branch: pd.DataFrame, values: pd.Series, colour: Any) -> None:
    """One branch's rows, by rising p. Each stretch runs on to meet the next."""
    starts = np.flatnonzero(branch.status != branch.status.shift())
    for first, last in zip(starts, [*starts[1:], len(branch)], strict=True):
        style = STATUS_STYLES[branch.status.iloc[first]]
        axes.plot(
            branch.p.iloc[first : last + 1], values.iloc[first : last + 1], color=colour, **style
        )


def draw_marks(axes: Axes, marks: pd.DataFrame) -> None:
    """Name the landmarks along the top, pushing apart labels that would touch."""
    left, right = axes.get_xlim()
    marks = marks[marks.p.between(left, right)].sort_values("p", kind="stable")
    places = ((marks.p - left) / (right - left)).to_numpy(copy=True)
    room = 0.17 / (axes.get_position().width * axes.figure.bbox.width / axes.figure.dpi)
    for _ in range(100):
        for index in np.flatnonzero(np.diff(places) < room):
            places[index : index + 2] += (-0.002, 0.002)
    for mark, place in zip(marks.itertuples(), places, strict=True):
        axes.axvline(mark.p, color=GREY, lw=0.5, dashes=(1, 1.5), zorder=0)
        label = f"${mark.mark}$"
        axes.text(place, 1.03, label, transform=axes.transAxes, ha="center", va="bottom", size=8)


def draw_inset(axes: Axes, branches: pd.DataFrame, marks: pd.DataFrame) -> None:
    K, C, L = branches[["K", "C", "L"]].iloc[0]
    signs = (1, -1) if K % 2 == 0 else (1,)
    for name, branch in branches.groupby("branch"):
        for sign in signs[:1] if name == "paramagnetic" else signs:
            draw_branch(axes, branch, sign * branch.overlap, "black")
    if "p_c" in set(marks.mark):
        marks = marks[marks.mark != "p_1"]
        axes.set_xlim(0, min(2 * marks.p.max(), 0.5))
    else:
        margin = 0.22 * (marks.p.max() - marks.p.min()) + 0.002
        axes.set_xlim(max(marks.p.min() - margin, 0), min(marks.p.max() + margin, 0.5))
    axes.set_yticks(sorted({0, *signs}))
    axes.margins(y=0.1)
    axes.locator_params(axis="x", nbins=4)
    axes.set_xlabel(f"$p$   ($K,C,L$ = {K},{C},{L})", labelpad=1, size=7)
    axes.set_ylabel("$m$", labelpad=0, rotation=0, va="center", ha="right")
    draw_marks(axes, marks)
