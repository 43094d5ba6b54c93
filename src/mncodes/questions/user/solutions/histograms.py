"""The distributions that each start and method reach at one noise level."""

from functools import partial

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure, SubFigure
from matplotlib.lines import Line2D

from mncodes.channels import channel_named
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
from mncodes.solutions.report import KEY

_TITLES = {
    "pi": r"$\pi(x)$" "\npunctured bit → check",
    "pi_hat": r"$\hat\pi(\hat x)$" "\ncheck → punctured bit",
    "rho": r"$\rho(y)$" "\nsent bit → check",
    "rho_hat": r"$\hat\rho(\hat y)$" "\ncheck → sent bit",
    "posterior": "posterior\nof a scored bit",
}
_DASHES = ["-", (0, (4, 1.5)), (0, (1, 1)), (0, (5, 1, 1, 1)), (0, (2, 2)), (0, (1, 2.5))]
"""Curves often coincide, and each then shows through the gaps of the later ones."""

_FAINTEST = 0.005
"""The lowest share shown, over that of an even distribution."""


def draw_histograms(figure: Figure, solutions: pd.DataFrame, distributions: pd.DataFrame) -> None:
    draw_strips(
        figure,
        solutions,
        by_strip=[*ENSEMBLE, "field_scale"],
        by_curve=["known", "method", "branch", "converged"],
        draw_strip=partial(_draw_strip, distributions),
        inches=lambda curves: 2.1 + 0.125 * len(curves),
    )


def _draw_strip(distributions: pd.DataFrame, place: SubFigure, curves: Curves) -> None:
    shares = [
        distributions.merge(curve[list(KEY)]).groupby(["distribution", "value"]).share.mean()
        for curve in curves
    ]
    names = [name for name in _TITLES if name in shares[0]]
    panels = place.subplots(1, len(names), sharey=True)
    bins, handles = len(shares[0]["posterior"]), []
    for curve, own, colour, dashes in zip(curves, shares, COLOURS, _DASHES, strict=False):
        look = {"color": colour, "linestyle": dashes, "linewidth": 0.9}
        handles.append(Line2D([], [], label=_label(curve), **look))
        for axes, name in zip(panels, names, strict=True):
            sns.histplot(
                own[name].reset_index(),
                x="value",
                weights="share",
                bins=bins,
                binrange=(-1, 1),
                element="step",
                alpha=0.1,
                edgecolor=colour,
                ax=axes,
                **look,
            )
    for axes, name in zip(panels, names, strict=True):
        axes.set_title(_TITLES[name], size=7)
        # On a linear scale, a spike at 0 or +1 would flatten the rest.
        axes.set(yscale="log", ylim=(_FAINTEST / bins, 2), xlim=(-1.08, 1.08), xlabel="")
        axes.set_xticks([-1, 0, 1], ["−1\nwrong", "0\nunsure", "+1\nright"])
    panels[0].set_ylabel(f"share in 1 bin of {bins:,}")
    first = curves[0].iloc[0]
    noise = f"{channel_named(first.channel).noise_name} {first.noise:g}"
    add_heading(place, f"{name_of(first)}, {noise}{prior_of(first)}", handles, columns=1)


def _label(curve: pd.DataFrame) -> str:
    first = curve.iloc[0]
    trials = f", mean of {len(curve)} trials" if len(curve) > 1 else ""
    return (
        f"{start_of(first)}, {METHOD_NAMES[first.method]}{trials}: {first.branch}, "
        f"overlap {round(curve.overlap.mean(), 3) + 0.0:.3f}"
        f"{'' if first.converged else ', stopped at its cap'}"
    )
