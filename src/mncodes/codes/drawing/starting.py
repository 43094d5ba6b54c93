"""Whether a draw would fail without noise by an accident, which its ensemble does not share.

Without noise, the punctured bits must follow one by one from rows with a single unknown, or else
from a faint guess that rows with two unknowns amplify.
"""

from enum import IntEnum

from mncodes.codes.analysis.caveats import mirror_notes
from mncodes.codes.code import Code
from mncodes.codes.drawing.graph import is_chain
from mncodes.ensemble import Ensemble
from mncodes.ensemble.peeling import share_left_by_peeling

_NOTHING_LEFT = 1e-6
"""A share of unknown bits that is 0, but for the last steps of a recursion."""


class Flaw(IntEnum):
    """From the best to the worst."""

    NONE = 0
    NEEDS_A_GUESS = 1
    """Long codes start by themselves, but this one does not."""
    WEAK_BIAS = 2
    """Two messages have one codeword, and the bias may be too weak to tell them apart."""
    STUCK_BITS = 3
    """Some bits stay unknown, or two messages have one codeword."""


def flaw_of(code: Code, ensemble: Ensemble) -> Flaw:
    """What is wrong with this draw from the `ensemble`, but would not be with a long one."""
    anatomy = code.anatomy
    if is_chain(ensemble) or not anatomy.unstarted.size or ensemble.anatomy.mirrors_of("partial"):
        return Flaw.NONE
    if ensemble.bias != 0.5:
        # A bias tells the decoder something of every bit, which is a start too.
        return Flaw.WEAK_BIAS if mirror_notes(code, ensemble.bias) else Flaw.NONE
    if share_left_by_peeling(ensemble, with_guesses=True) > _NOTHING_LEFT:
        return Flaw.NONE  # no code of this ensemble starts
    if anatomy.stuck.size or mirror_notes(code, ensemble.bias):
        return Flaw.STUCK_BITS
    return Flaw.NEEDS_A_GUESS if share_left_by_peeling(ensemble) < _NOTHING_LEFT else Flaw.NONE
