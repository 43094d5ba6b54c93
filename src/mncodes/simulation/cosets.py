"""Simulating a code that is too long to encode quickly.

Any word x solves H·x = z for its own z. On a symmetric channel, decoding a random word with that z
given goes exactly as decoding a random codeword does, ties included. That needs no encoder, but it
cannot give a message a bias, and it does not find the rank of H.
"""

from dataclasses import fields
from weakref import WeakKeyDictionary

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
        """The bits that stand for the message: the punctured ones if they fit, else the first."""
        checks, bits = self.graph.shape
        checks -= repeated_rows(self.graph).size
        if self.A.shape[1] and checks == self.codeword_bits:
            return self.anatomy.free_hidden
        columns = np.arange(bits) if self.places is None else np.argsort(self.places)
        reserved = self.anatomy.reserved
        return columns[columns >= reserved][: bits - checks - reserved]


_COSETS_OF: WeakKeyDictionary[Code, Cosets] = WeakKeyDictionary()


def cosets_of(code: Code) -> Cosets:
    """The same matrices without an encoder. Each code has one, which keeps its slow analysis."""
    if code not in _COSETS_OF:
        cosets = Cosets(**{field.name: getattr(code, field.name) for field in fields(code)})
        vars(cosets)["graph"] = code.graph  # saves a copy
        _COSETS_OF[code] = cosets
    return _COSETS_OF[code]
