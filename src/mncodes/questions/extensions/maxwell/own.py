"""The picture of `threshold --plot`."""

from pathlib import Path
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from mncodes.basics.errors import InputError
from mncodes.basics.notes import joined
from mncodes.channels import channel_named
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.maxwell.plot import add_title, draw
from mncodes.questions.paper.fig1a.shannon import measure as shannon_curves
from mncodes.questions.toolkit.footnotes import add_footnotes
from mncodes.questions.toolkit.markers import draw_capacity
from mncodes.questions.toolkit.style import drawing
from mncodes.transitions.fixed_points import curve_of
from mncodes.transitions.maxwell import lobes_of, loose_ends

_VISIBLE = 0.002
"""The height at which a branch is seen to leave the plot."""


def draw_own(
    path: Path, name: str, ensemble: Ensemble, channel: str, found: dict[str, Any]
) -> None:
    """`found` holds the fields of `Thresholds`."""
    kind = channel_named(channel)
    kinds = len(ensemble.links)
    # The finest grid that leaves it quick. Erasures need only the grid's two ends.
    size = 128 if kinds < 3 else 64 if kinds < 10 else 32 if kinds < 30 else 16
    size = 8 if channel == "bec" and ensemble.bias == 0.5 else size
    curve = pd.DataFrame(curve_of(ensemble, kind, size, found["spinodal"]))
    if curve.empty:
        raise InputError(f"no curve of fixed points was found, so {path} is not written")
    curve = curve.assign(
        ensemble=name + f", bias {ensemble.bias:g}" * (ensemble.bias != 0.5),
        channel=channel,
        rate=ensemble.rate,
        p_s=found["spinodal"],
        p_c=found["thermodynamic"],
    )
    notes = list(found["notes"])
    p_c = found["thermodynamic"]
    lobes = p_c is not None and lobes_of(curve, 1 - kind(p_c).capacity)
    if lobes and curve.uncertainty.iloc[0] > _VISIBLE:
        notes.append(
            "the dashed branch goes on beyond the greatest noise, with the rest of its area"
        )
    if loose_ends(curve).size:
        notes.append("where the curve breaks off, it goes on but could not be followed")
    with drawing([str(path)]) as figure:
        draw(figure, curve)
        _add_notes(figure, name, channel, notes)


def draw_shannon_alone(path: Path, name: str, channel: str, found: dict[str, Any]) -> None:
    """For a matrix whose curve is unknown: Shannon's limit, and the reason."""
    with drawing([str(path)]) as figure:
        figure.set_size_inches(4.4, 3.4)
        axes = figure.subplots()
        draw_capacity(axes, pd.DataFrame(shannon_curves()), channel)
        label = f"at this code's rate: {found['shannon']:.4f}"
        axes.plot(found["shannon"], found["information_rate"], "ko", label=label)
        add_title(axes, name, found["rate"])
        axes.set_ylabel("information rate")
        axes.legend(loc="upper right")
        _add_notes(figure, name, channel, found["notes"])


def _add_notes(figure: Figure, name: str, channel: str, notes: list[str]) -> None:
    about = pd.DataFrame([{"name": name, "channel": channel, "notes": joined(notes)}])
    add_footnotes(figure, about, "name")
