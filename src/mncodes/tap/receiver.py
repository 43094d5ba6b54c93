"""From a received word back to the message."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.codes.code import Code
from mncodes.codes.transmission import Observation, observe
from mncodes.ensemble import require_bias
from mncodes.errors import InputError, require_instance, require_llr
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
    code: Code,
    llr: ArrayLike,
    *,
    bias: float | None = None,
    max_iterations: int = 1000,
    seed: Seed = 0,
) -> Reception:
    """Decode the channel's output, for one frame or a batch.

    `bias` is the chance that a message bit is 1, by default that of the code's ensemble. `seed`
    only picks the signs of the start.
    """
    bias = bias_for(code, bias)
    word, _, result = estimate_word(Decoder(code.H), code, llr, bias, max_iterations, seed)
    return Reception(code.message_in(word), result.iterations, result.converged)


def bias_for(code: Code, bias: float | None) -> float:
    require_instance("code", code, Code, "draw_code(ensemble, N, seed) or Code.from_checks(H)")
    bias = code.bias if bias is None else require_bias(bias)
    if bias != 0.5 and not code.A.shape[1]:
        raise InputError("bias applies only to MN codes, whose message bits are not sent")
    return bias


def estimate_word(
    decoder: Decoder, code: Code, llr: ArrayLike, bias: float, max_iterations: int, seed: Seed
) -> tuple[NDArray[np.uint8], NDArray[np.bool_], DecodeResult]:
    """The likeliest (ξ, t), which of its bits are undecided, and the decoder's own result."""
    observed = observe(code, require_llr("llr", llr, code.codeword_bits), bias)
    hidden = code.A.shape[1]
    # A check on a single message bit starts the decoding by itself.
    if (np.diff(code.A.indptr) != 1).all():
        observed.prior[..., :hidden] += nudge(hidden, generator(seed, "start"))
    result = decoder.decode(observed.prior, observed.syndrome, max_iterations)
    if code.has_near_mirror and bias == 0.5:
        observed.prior[..., :hidden] *= -1
        result = _retry_failures(decoder, observed, result, max_iterations)
    word = result.bits.copy()
    word[..., hidden:] ^= observed.received
    if code.has_mirror and bias != 0.5:
        # In a failed frame the prior tells the mirrors apart better than one doubtful bit.
        word[..., 0] &= result.converged
    return word, result.llr == 0, result


def _retry_failures(
    decoder: Decoder, observed: Observation, first: DecodeResult, max_iterations: int
) -> DecodeResult:
    if first.llr.ndim == 1:
        if first.converged:
            return first
        again = decoder.decode(observed.prior, observed.syndrome, max_iterations)
        return replace(again, iterations=first.iterations + again.iterations)
    failed = ~first.converged
    again = decoder.decode(observed.prior[failed], observed.syndrome[failed], max_iterations)
    first.bits[failed], first.llr[failed] = again.bits, again.llr
    first.iterations[failed] += again.iterations
    first.converged[failed] = again.converged
    return first
