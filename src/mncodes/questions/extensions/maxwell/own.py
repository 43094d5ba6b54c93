"""The picture of `threshold --plot`."""

from pathlib import Path
from typing import Any

import pandas as pd

from mncodes.basics.errors import InputError
from mncodes.basics.notes import joined
from mncodes.channels import channel_named
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.maxwell.plot import draw
from mncodes.questions.toolkit.footnotes import add_footnotes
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
    lobes = lobes_of(curve, 1 - kind(found["thermodynamic"]).capacity)
    if lobes and curve.uncertainty.iloc[0] > _VISIBLE:
        notes.append(
            "the dashed branch goes on beyond the greatest noise, with the rest of its area"
        )
    if loose_ends(curve).size:
        notes.append("where the curve breaks off, it goes on but could not be followed")
    with drawing([str(path)]) as figure:
        draw(figure, curve)
        about = pd.DataFrame([{"name": name, "channel": channel, "notes": joined(notes)}])
        add_footnotes(figure, about, "name")
