"""Decoding a chain from no knowledge, until its message is sure or its wave has stalled."""

from collections import deque
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from mncodes.codes.transmission import Observation
from mncodes.tap.decoder import Decoder

_SURE = 10
"""An LLR beyond any prior here."""

_STRIDE, _PATIENCE = 5, 6
"""Iterations between two looks at the wave, and the looks within which it must advance."""

_LEAST_ADVANCE = 0.03
"""In widths of the coupling."""


def follow_wave(
    decoder: Decoder, observed: Observation, N: int, bits_a_width: int
) -> tuple[NDArray[np.bool_], int]:
    """The estimate of all bits, and the iterations made. This sees neither message nor noise.

    The first N bits are punctured, and `Code.message_in` reads the message from them.
    """
    history: deque[int] = deque(maxlen=_PATIENCE + 1)
    beliefs = decoder.trajectory(observed.prior, observed.syndrome)
    for look, llr in enumerate(islice(beliefs, _STRIDE - 1, None, _STRIDE), 1):
        history.append(int((np.abs(llr[:N]) > _SURE).sum()))
        has_stalled = look > _PATIENCE and history[-1] - history[0] < _LEAST_ADVANCE * bits_a_width
        if has_stalled or history[-1] == N:
            break
    return llr < 0, look * _STRIDE
