"""The one choice of how a simulated code is encoded.

if                           the message lies                    encoder
it is biased                 in the punctured bits               however slow
the encoder would be slow    in the first bits, by convention    none: see `cosets`
otherwise                    where the code itself puts it       the code's own
"""

from dataclasses import replace

from mncodes.codes.code import Code, is_quick_to_encode
from mncodes.simulation.cosets import Cosets, cosets_of
from mncodes.tap.receiver import bias_for


def ready_to_send(code: Code, bias: float) -> Code:
    """The code with the encoder that a simulation uses for messages of this `bias`.

    A bias that no bit of the message can have is refused.
    """
    if bias != 0.5:
        if code.systematic and not code.anatomy.has_free_punctured_bits:
            code = replace(code, systematic=False)
        bias_for(code, bias)
        return code
    checks, bits = code.graph.shape
    # With no more bits than that, only the rank can tell whether there is a message.
    needs_rank = bits <= checks + 1
    if isinstance(code, Cosets) or needs_rank or is_quick_to_encode(code):
        return code
    return cosets_of(code)
