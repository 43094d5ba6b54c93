"""The lines behind a waterfall: the spinodal of a code's ensemble, and Shannon's limit."""

from mncodes.basics.notes import joined, warned
from mncodes.channels import channel_named, ebn0_of, shannon_limit
from mncodes.questions.toolkit.cases import Rows
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.notes import notes_on
from mncodes.transitions.of_matrix import subject_of
from mncodes.transitions.thresholds import accuracy_notes, grid_threshold


def measure(source: dict) -> Rows:
    ensemble, basis, extra_rate = subject_of(source)
    kind, rate = channel_named(source["channel"]), ensemble.information_rate + extra_rate
    spinodal = grid_threshold(ensemble, kind, "spinodal")
    notes = notes_on(ensemble, kind, "spinodal", spinodal, stability_limit(ensemble, kind))
    notes += accuracy_notes(spinodal.error, "grid", kind)
    limits = {"spinodal": spinodal.p, "shannon": shannon_limit(kind, rate)}
    if kind.name == "awgn":
        limits |= {f"{name}_ebn0_db": ebn0_of(sigma, rate) for name, sigma in limits.items()}
    yield (
        {"code": source["label"], "channel": kind.name, "basis": basis}
        | limits
        | {"capped": spinodal.capped, "notes": joined(warned(notes))}
    )
