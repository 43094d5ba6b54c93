"""Simulating a code that is too long to encode quickly.

Any word x solves H·x = z for its own z. On a symmetric channel, decoding a random word with that z
given goes exactly as decoding a random codeword does, ties included. That needs no encoder, but it
cannot give a message a bias, and it does not find the rank of H.
"""

from dataclasses import fields

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.analysis.caveats import repeated_rows
from mncodes.codes.code import Code

WITHOUT_ENCODER = (
    "this code is too long to encode quickly, so random words were sent with their syndromes "
    "known, which gives the same error rates at each noise level. Its rank was not found, so the "
    "rate and Eb/N0 are those of the design rate, and the first bits stand for the message"
)


class Cosets(Code):
    """A code that cannot encode. Its checks are taken as independent, unless they repeat."""

    def _find_message(self) -> NDArray[np.int64]:
        checks, bits = self.graph.shape
        checks -= repeated_rows(self.graph).size
        if self.A.shape[1] and checks == self.codeword_bits:
            return self.anatomy.free_hidden
        columns = np.arange(bits) if self.places is None else np.argsort(self.places)
        reserved = self.anatomy.reserved
        return columns[columns >= reserved][: bits - checks - reserved]


def for_simulation(code: Code, bias: float) -> Code:
    """The code itself, wherever it is quick to encode or has to be encoded."""
    checks, bits = code.graph.shape
    # Drawing an MN code has already taken longer than its encoder will.
    if isinstance(code, Cosets) or code._is_drawn_mn or bias != 0.5 or bits <= checks + 1:
        return code
    if code._quick_encoder:
        return code
    cosets = Cosets(**{field.name: getattr(code, field.name) for field in fields(code)})
    vars(cosets)["graph"] = code.graph  # saves a copy
    return cosets
