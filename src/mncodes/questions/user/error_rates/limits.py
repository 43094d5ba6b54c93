"""The lines behind a waterfall: the spinodal of a code's ensemble, and Shannon's limit."""

import math

from mncodes.basics.errors import InputError
from mncodes.basics.notes import joined, warned
from mncodes.channels import channel_named, ebn0_of, shannon_limit
from mncodes.ensemble.spelling import ensemble_in
from mncodes.questions.toolkit.cases import Rows
from mncodes.saddle.stability import stability_limit
from mncodes.simulation.encoding import ready_to_send
from mncodes.simulation.report import code_of_file, information_rate
from mncodes.transitions.notes import ensemble_notes, notes_on
from mncodes.transitions.of_matrix import subject_of
from mncodes.transitions.thresholds import OFF_NISHIMORI, accuracy_notes, grid_threshold, thresholds


def measure(source: dict, field_scale: float = 1.0) -> Rows:
    """One row. A code that has no threshold gets Shannon's limit alone, and a note on why."""
    kind = channel_named(source["channel"])
    try:
        ensemble, basis, rate, is_described = subject_of(source)
        ensemble.require_ferromagnet()
    except InputError as reason:
        # If the input itself is at fault, such as a damaged file, this raises the error again.
        rate = _information_rate_of(source)
        note = str(reason) if "file" in source else f"the ensemble has no threshold: {reason}"
        yield _row(source, rate, [note])
        return
    if not is_described:
        yield _row(source, rate, ensemble_notes(ensemble))
        return
    if field_scale != 1:
        found = thresholds(ensemble, kind.name, field_scale=field_scale)
        notes = [note for note in found.notes if note != OFF_NISHIMORI]
        yield _row(source, rate, notes, found.spinodal) | {"basis": basis}
        return
    spinodal, stability = (
        grid_threshold(ensemble, kind, "spinodal"),
        stability_limit(ensemble, kind),
    )
    notes = notes_on(ensemble, kind, "spinodal", spinodal, stability)
    notes += accuracy_notes(spinodal.error, "grid", kind)
    yield _row(source, rate, notes, spinodal.p) | {
        "basis": basis,
        "capped": spinodal.capped,
        "continuous": stability is not None and math.isclose(spinodal.p or 0, stability),
    }


def _information_rate_of(source: dict) -> float:
    """The true information rate, which for a file is that of the code that is simulated."""
    if "file" not in source:
        return ensemble_in(source).information_rate
    code = code_of_file(source)
    return information_rate(ready_to_send(code, code.bias))


def _row(source: dict, rate: float, notes: list[str], spinodal: float | None = None) -> dict:
    """The table's row, for this information `rate`. Its notes are also issued as warnings."""
    kind = channel_named(source["channel"])
    # A code without redundancy bears no noise at all, and no Eb/N0 stands for that.
    shannon = 0.0 if math.isclose(rate, 1) else shannon_limit(kind, rate)
    limits = {"spinodal": spinodal, "shannon": shannon}
    if kind.name == "awgn":
        limits |= {f"{name}_ebn0_db": ebn0_of(sigma, rate) for name, sigma in limits.items()}
    return (
        {"code": source["label"], "channel": kind.name, "basis": None}
        | limits
        | {"capped": False, "notes": joined(warned(notes)), "continuous": False}
    )
