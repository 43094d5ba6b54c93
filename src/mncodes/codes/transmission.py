"""The channel stage: a message, its codeword, and the noise that it meets at any level."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import draw_quantiles
from mncodes.channels import Channel, prior_llr
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.code import Code


@dataclass(frozen=True)
class Transmission:
    message: NDArray[np.uint8]
    codeword: NDArray[np.uint8]
    quantiles: NDArray[np.float64]
    """A bit flips if its quantile is below p, so more noise only ever adds flips."""

    def through(self, channel: Channel) -> NDArray[np.float64]:
        """The received word, as LLRs."""
        return channel.output(self.codeword, self.quantiles)


@dataclass(frozen=True)
class Observation:
    """All that a decoder is told: Eq. 1, A·ξ + B·ζ = syndrome, and the priors of (ξ, ζ)."""

    received: NDArray[np.uint8]
    syndrome: NDArray[np.uint8]
    prior: NDArray[np.float32]


def draw_transmission(
    code: Code, bias: float, fixed_weight: bool, rng: np.random.Generator
) -> Transmission:
    draws = draw_quantiles(rng, code.message_bits, fixed_weight)
    message = (draws < code.message_biases(bias)).astype(np.uint8)
    quantiles = draw_quantiles(rng, code.codeword_bits, fixed_weight)
    return Transmission(message, code.encode(message), quantiles)


def observe(code: Code, llr: NDArray, bias: float) -> Observation:
    """Form the syndrome of one received word or a batch.

    On a soft channel the received word is the signs of the LLRs, and each noise bit's prior is
    its LLR's size.
    """
    received, prior = (llr < 0).view(np.uint8), priors(code, llr, bias)
    sent = prior[..., code.A.shape[1] :]
    np.abs(sent, out=sent)
    return Observation(received, multiply(code.B, received), prior)


def priors(code: Code, llr: NDArray, bias: float) -> NDArray[np.float32]:
    """Of (ξ, t), for one received word or a batch."""
    prior = hidden_priors(code, llr.shape[:-1], bias)
    with np.errstate(over="ignore"):
        prior[..., code.A.shape[1] :] = llr
    return prior


def hidden_priors(code: Code, frames: tuple[int, ...], bias: float) -> NDArray[np.float32]:
    """As `priors`, with the received words still to be filled in."""
    hidden = code.A.shape[1]
    prior = np.empty((*frames, hidden + code.codeword_bits), np.float32)
    prior[..., :hidden] = prior_llr(bias)
    if bias != 0.5:
        free = code.anatomy.free_hidden
        # A hidden bit that follows from the others has no bias.
        prior[..., free[~np.isin(free, code.anatomy.message)]] = 0
    return prior
