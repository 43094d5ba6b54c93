"""Real encoding and decoding of random messages, with independent flips."""

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import BinarySymmetric
from mncodes.codes.code import Code
from mncodes.tap.decoder import Decoder
from mncodes.tap.receiver import estimate_word


def send(
    code: Code, p: float, frames: int, max_iterations: int, rng: np.random.Generator
) -> tuple[NDArray, NDArray]:
    """The wrong message bits and the iterations of each frame, on one thread."""
    messages = rng.integers(0, 2, (frames, code.message_bits), np.uint8)
    llr = BinarySymmetric(p).transmit(code.encode(messages), rng)
    word, _, result = estimate_word(Decoder(code.H, threads=1), code, llr, 0.5, max_iterations, rng)
    return np.count_nonzero(code.message_in(word) != messages, axis=1), result.iterations
