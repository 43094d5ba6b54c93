"""From a received word back to the message."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.codes.code import Code
from mncodes.codes.transmission import observe
from mncodes.ensemble import require_bias
from mncodes.errors import require_llr
from mncodes.scoring import NUDGE
from mncodes.seeding import Seed, generator
from mncodes.tap.decoder import Decoder, DecodeResult


@dataclass(frozen=True)
class Reception:
    """For a batch, every field has one leading entry a frame."""

    message: NDArray[np.uint8]
    iterations: Any
    converged: Any


def nudge(size: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """LLRs of almost zero magnetisation, with signs that know nothing of the message."""
    return rng.choice(np.array([-2 * NUDGE, 2 * NUDGE], np.float32), size)


def receive(
    code: Code, llr: ArrayLike, *, bias: float = 0.5, max_iterations: int = 1000, seed: Seed = 0
) -> Reception:
    """Decode the channel's output, for one frame or a batch.

    `bias` is the chance that a message bit is 1. `seed` only picks the signs of the start.
    """
    word, _, result = estimate_word(Decoder(code.H), code, llr, bias, max_iterations, seed)
    return Reception(code.message_in(word), result.iterations, result.converged)


def estimate_word(
    decoder: Decoder, code: Code, llr: ArrayLike, bias: float, max_iterations: int, seed: Seed
) -> tuple[NDArray[np.uint8], NDArray[np.bool_], DecodeResult]:
    """The likeliest (ξ, t), which of its bits are undecided, and the decoder's own result."""
    observed = observe(code, require_llr("llr", llr, code.codeword_bits), require_bias(bias))
    hidden = code.A.shape[1]
    # A check on a single message bit starts the decoding by itself.
    if (np.diff(code.A.indptr) != 1).all():
        observed.prior[..., :hidden] += nudge(hidden, generator(seed, "start"))
    result = decoder.decode(observed.prior, observed.syndrome, max_iterations)
    word = result.bits.copy()
    word[..., hidden:] ^= observed.received
    return word, result.llr == 0, result
