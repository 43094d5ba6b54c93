"""The blind brackets on the axes of Fig. 1a, and their distances from the transitions."""

from typing import Any

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.markers import CARETLEFT, CARETRIGHT

from mncodes.questions.toolkit.markers import draw_capacity
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import BLUE, GREY, RED

# Each of these markers has its tip at the value.
_ENDS: dict[str, tuple[dict[str, Any], str]] = {
    "p_decoded": ({"marker": CARETRIGHT, "color": BLUE}, "most messages return"),
    "p_failed": ({"marker": CARETLEFT, "color": RED}, "most fail"),
}


def draw(figure: Figure, blind_transitions: pd.DataFrame, shannon: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 3.4)
    plane, distances = figure.subplots(1, 2)
    rows = blind_transitions.sort_values("role", key=lambda role: role != "point", kind="stable")
    shown, lines = rows[rows.role != "longer"], range(len(rows))
    draw_capacity(plane, shannon)
    for end, (style, label) in _ENDS.items():
        plane.plot(shown[end], shown.information_rate_uncoupled, ls="none", label=label, **style)
        distances.plot(rows[end] - rows.p_uncoupled, lines, ls="none", **style)
    for row in rows[rows.role == "control"].itertuples():
        place = (row.p_decoded, row.information_rate_uncoupled)
        plane.annotate(
            "(1,2,3)", place, (-7, 0), textcoords="offset points", ha="right", va="center", size=7
        )
    plane.set_ylabel("information rate of the uncoupled code")
    plane.legend(loc="upper right")

    distances.hlines(
        lines,
        rows.p_decoded - rows.p_uncoupled,
        rows.p_failed - rows.p_uncoupled,
        color="black",
        lw=0.8,
    )
    distances.plot(
        rows.p_shannon_uncoupled - rows.p_uncoupled,
        lines,
        "o",
        c="black",
        mfc="none",
        mew=0.6,
        ms=3.5,
        label="Shannon's limit",
    )
    distances.axvline(0, color=GREY, lw=0.6, zorder=0)
    distances.set_yticks(lines, [_name(row) for row in rows.itertuples()])
    distances.set(xlabel="$p$, less the uncoupled code's transition", ylim=(len(rows) - 0.4, -0.6))
    distances.locator_params(axis="x", nbins=5)
    distances.legend(loc="upper right", frameon=True)


def _name(row: Any) -> str:
    remark = {"longer": ", twice as long", "control": ", a control"}.get(row.role, "")
    return f"({row.K},{row.C},{row.L})" + f", bias {row.bias:g}" * (row.bias != 0.5) + remark
