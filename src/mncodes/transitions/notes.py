"""What a user must be told along with a threshold. Each note goes only where it applies."""

import math
from collections.abc import Sequence

from mncodes.channels import Channel, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.faint import run_blind
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import Probe, Transition, bisect
from mncodes.transitions.seen import Seen

_GRID_SIZE = 32
"""Enough for the three digits that a note gives."""

_RECOVERED = 1 - 1e-7
"""The overlap from which on a kind of bit counts as free of errors."""


def ensemble_notes(ensemble: Ensemble) -> list[str]:
    """The caveats that hold for all thresholds of the ensemble."""
    notes = list(ensemble.notes)
    if ensemble.extra_rate:
        notes.append(f"some checks are redundant, so the true rate is {ensemble.rate:.4g}")
    return notes


def notes_on(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    found: Estimate,
    stability: float | None,
    seen: Sequence[Probe] = (),
) -> list[str]:
    """The caveats, as sentences, on a transition that any method has `found`.

    They begin with the ensemble's own. `seen` has the grid solver's solutions so far.
    """
    notes = notes_for_any_prior(ensemble, transition, found, stability)
    if stability and math.isclose(found.p or 0, stability):
        notes.append(
            f"the {transition} transition is continuous, at the stability limit: errors grow from "
            "zero there, so a long code's waterfall may lie higher, and a floor lies below"
        )
    # The tail of a coupled chain keeps the sent bits of weight 1, at its end, far from the message.
    if ensemble.has_tail and found.p and _has_floor(ensemble, channel, found.p, Seen(seen)):
        notes.append(
            "at this noise the chain's tail is too short, and errors in its last message bits "
            "set the threshold; the others bear more"
        )
    if transition == "spinodal" and (
        sent := _spinodal_of_sent_bits(ensemble, channel, found.p, Seen(seen))
    ):
        notes.append(
            "some punctured bits stay unknown, and count as errors; the sent bits alone are "
            f"recovered up to about {sent:.3g}"
        )
    return notes


def notes_for_any_prior(
    ensemble: Ensemble, transition: Transition, found: Estimate, stability: float | None
) -> list[str]:
    """Those of the caveats that do not rest on Nishimori's condition."""
    notes = ensemble_notes(ensemble)
    if found.capped:
        notes.append(
            f"the search for the {transition} transition hit its cap on iterations, and may be off"
        )
    if ensemble.bias == 0.5 and ensemble.anatomy.mirrors_of("partial"):
        notes.append(
            "some punctured bits can be complemented without changing a sent one (a partial "
            "mirror), so no decoder can tell which message was sent, and half the frames or more "
            "fail at any noise; the thresholds are for decoding up to that mirror"
        )
    if stability == 0:
        notes.append(_zero_note(ensemble))
    return notes


def _has_floor(ensemble: Ensemble, channel: type[Channel], p: float, seen: Seen) -> bool:
    """Whether even a start that knows every bit is no longer exact just above this noise."""
    above = channel(min(1.01 * p, channel.ceiling))
    if (decodes := seen.decodes(above.noise, informed=True)) is not None:
        return not decodes
    solver = GridSolver(ensemble, 8)  # a coarse grid can tell whether errors remain
    return not solver.solve(above, known=1.0, max_iterations=1000).ferromagnetic


def _zero_note(ensemble: Ensemble) -> str:
    """Why the thresholds are 0: the ferromagnet is either unstable, or no solution at all."""
    # That is, every bit that must be right can hear a certain message from some check.
    if ensemble.anatomy.can_be_exact:
        return "the true message is unstable at any noise, so the thresholds are 0"
    return (
        "decoding is never exact, as bits of weight 0 or 1 leave some unsure; the thresholds are 0"
    )


def _spinodal_of_sent_bits(
    ensemble: Ensemble, channel: type[Channel], spinodal: float | None, seen: Seen
) -> float | None:
    """The noise up to which a blind start recovers the sent bits, though not all punctured ones.

    None unless that lies above the `spinodal` of all bits. None too for an MN code, whose punctured
    bits are its message.
    """
    anatomy = ensemble.anatomy
    punctured_kinds = anatomy.hidden  # their number; they come first among the kinds of bit
    if anatomy.is_mn or not punctured_kinds:
        return None
    solver = GridSolver(ensemble, _GRID_SIZE)

    def overlaps(p: float) -> tuple[float, float]:
        """The least overlap of a punctured kind of bit, and of a sent kind, from a blind start."""
        run_blind(solver, channel(p), max_iterations=5000, tolerance=1e-8)
        # A kind's overlap is the mean magnitude of its bits' posterior magnetisations.
        by_kind = solver.posteriors() @ solver.grid.magnitude
        return by_kind[:punctured_kinds].min(), by_kind[punctured_kinds:].min()

    # Enough noise that the sent bits are not right by themselves: a tenth of what the code's
    # redundancy could make up for.
    slight = shannon_limit(channel, 1 - (1 - ensemble.information_rate) / 10)
    low = min(max(1.01 * (spinodal or 0), slight), channel.ceiling)
    stuck = seen.stuck_below(low, informed=False)
    if any(min(score.kind_overlaps[punctured_kinds:]) < _RECOVERED for score in stuck):
        return None
    punctured, sent = overlaps(low)
    are_punctured_stuck = punctured <= 0.999
    if sent < _RECOVERED or not are_punctured_stuck:
        return None
    return bisect(lambda p: overlaps(p)[1] >= _RECOVERED, channel.ceiling, 1e-4, low=low)
