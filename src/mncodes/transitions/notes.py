"""What a user must be told along with a threshold. Each note goes only where it applies."""

import math

from mncodes.basics.scoring import BLIND
from mncodes.channels import Channel, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.saddle.faint import run_blind
from mncodes.saddle.grid import GridSolver
from mncodes.transitions.estimates import Estimate
from mncodes.transitions.search import Transition, bisect, free_energy_gap

FORGOTTEN_PATTERN = (
    "the matrix has a pattern that its degree profile forgets, as a coupled chain has, so its own "
    "threshold may differ; give its ensemble, or simulate it"
)
UNKNOWN_RANK = (
    "the matrix is too large to find its rank quickly; its checks are taken as independent"
)
FAINT_START = (
    "decoding must grow from a faint start here, which Monte Carlo did not follow; the spinodal is "
    "the grid solver's"
)
UPPER_BOUND = (
    "this is an upper bound: TAP compares only with its blind solution, and here an intermediate "
    "one has more entropy; the saddle-point solvers use that"
)

_GRID_SIZE = 32
"""Enough for the three digits that a note gives."""

_RECOVERED = 1 - 1e-7
"""The overlap from which on a kind of bit counts as free of errors."""

_NO_GAP = 1e-8
"""A gap in free energy, in nats a message bit, that is too close to rounding to name a winner."""


def notes_on(
    ensemble: Ensemble,
    channel: type[Channel],
    transition: Transition,
    found: Estimate,
    stability: float | None,
) -> list[str]:
    """The caveats, as sentences, on a transition that any method has `found`.

    They begin with the ensemble's own, which hold for all its thresholds.
    """
    notes = list(ensemble.notes)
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
    elif stability is not None and math.isclose(found.p or 0, stability):
        notes.append(
            f"the {transition} transition is continuous, at the stability limit: errors grow from "
            "zero there, so a long code's waterfall may lie higher, and a floor lies below"
        )
    # The tail of a coupled chain keeps the sent bits of weight 1, at its end, far from the message.
    if ensemble.has_tail and found.p and _has_floor(ensemble, channel, found.p):
        notes.append(
            "at this noise the chain's tail is too short, and errors in its last message bits "
            "set the threshold; the others bear more"
        )
    if transition == "thermodynamic" and found.p and _is_tied(ensemble, channel(found.p / 2)):
        notes.append(
            "even well below the thermodynamic transition, a state that leaves some bits unknown "
            "ties with the true message; it is only seen to pull ahead there, so the true "
            "transition may be as low as 0"
        )
    if transition == "spinodal" and (sent := _spinodal_of_sent_bits(ensemble, channel, found.p)):
        notes.append(
            "some punctured bits stay unknown, and count as errors; the sent bits alone are "
            f"recovered up to about {sent:.3g}"
        )
    return notes


def missed_start_note(by_grid: float | None) -> str:
    """The note on a spinodal of TAP or Monte Carlo that differs from the one found `by_grid`."""
    found = "none" if by_grid is None else f"{by_grid:.4g}"
    return (
        "decoding must grow from a faint start here, which this method can miss, so its spinodal "
        f"may be wrong or absent; the grid solver finds {found}"
    )


def redundancy_note(repeats: int, rate: float, true_rate: float) -> str:
    """The note on a matrix whose checks are not independent.

    `repeats` counts its repeated or empty rows. `rate` takes all other rows as independent, and
    `true_rate` comes from their rank.
    """
    repeated = f"{repeats:,} repeated or empty checks are left out, though a decoder hears them"
    redundant = (
        f"the thresholds are those of rate {rate:.4g}, since they count redundant checks as "
        "independent, and are too high"
    )
    causes = []
    if repeats > 0:
        causes.append(repeated)
    if true_rate > rate:
        causes.append(redundant)
    return f"the true rate is {true_rate:.4g}: {', and '.join(causes)}"


def _has_floor(ensemble: Ensemble, channel: type[Channel], p: float) -> bool:
    """Whether even a start that knows every bit is no longer exact just above this noise."""
    above = channel(min(1.01 * p, channel.ceiling))
    solver = GridSolver(ensemble, 8)  # a coarse grid can tell whether errors remain
    return not solver.solve(above, known=1.0, max_iterations=1000).ferromagnetic


def _is_tied(ensemble: Ensemble, channel: Channel) -> bool:
    """Whether a blind start rests in another state, with the free energy of the ferromagnet.

    That happens where some unknown bits have just as many checks to themselves. The slightest
    noise in those checks then leaves entropy, which may be far below what a solver can see.
    """
    solver = GridSolver(ensemble, 8)
    rival, truth = (solver.solve(channel, known, max_iterations=200) for known in (BLIND, 1.0))
    return rival.converged and abs(free_energy_gap(rival, truth)) < _NO_GAP


def _zero_note(ensemble: Ensemble) -> str:
    """Why the thresholds are 0: the ferromagnet is either unstable, or no solution at all."""
    # That is, every bit that must be right can hear a certain message from some check.
    if ensemble.anatomy.can_be_exact:
        return "the true message is unstable at any noise, so the thresholds are 0"
    return (
        "decoding is never exact, as bits of weight 0 or 1 leave some unsure; the thresholds are 0"
    )


def _spinodal_of_sent_bits(
    ensemble: Ensemble, channel: type[Channel], spinodal: float | None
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
    punctured, sent = overlaps(low)
    are_punctured_stuck = punctured <= 0.999
    if sent < _RECOVERED or not are_punctured_stuck:
        return None
    return bisect(lambda p: overlaps(p)[1] >= _RECOVERED, channel.ceiling, 1e-4, low=low)
