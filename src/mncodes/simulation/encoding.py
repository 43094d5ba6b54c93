"""The one choice of how a simulated code is encoded.

if                                the message lies                      encoder
it is biased                      in the punctured bits                 however slow
the encoder would be slow         in the first bits, by convention      none: see `cosets`
`message_first` is asked for      in the first bits, where H allows     systematic
otherwise                         where the code itself puts it         the code's own
"""

from dataclasses import replace

from mncodes.codes.algebra.gf2 import core_rows
from mncodes.codes.code import Code, is_quick_to_encode
from mncodes.simulation.cosets import Cosets, cosets_of

_SYSTEMATIC_CORE = 2000
"""Rows of a dense core that systematic encoding can afford, as it may eliminate several times."""


def ready_to_send(code: Code, bias: float, message_first: bool = False) -> Code:
    """The code with the encoder that a simulation uses for messages of this `bias`.

    With `message_first`, the message goes where `read_code` puts it, so that a drawn code and its
    exported file count the same errors. An MN code's message stays in its punctured bits.
    """
    if bias != 0.5:
        return replace(code, systematic=False) if code.systematic else code
    if message_first and not _is_mn(code) and _is_cheap_to_make_systematic(code):
        code = replace(code, systematic=True)
    return _without_slow_encoder(code)


def _without_slow_encoder(code: Code) -> Code:
    checks, bits = code.graph.shape
    # With no more bits than that, only the rank can tell whether there is a message.
    needs_rank = bits <= checks + 1
    if isinstance(code, Cosets) or needs_rank or is_quick_to_encode(code):
        return code
    return cosets_of(code)


def _is_mn(code: Code) -> bool:
    checks, sent = code.B.shape
    return checks == sent and _without_slow_encoder(code).is_mn


def _is_cheap_to_make_systematic(code: Code) -> bool:
    """Whether the last columns of H, which would hold the parity bits, are nearly triangular."""
    checks, bits = code.graph.shape
    return core_rows(code.H[:, max(bits - checks, 0) :]) <= _SYSTEMATIC_CORE
