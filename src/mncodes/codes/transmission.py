"""The channel stage: a message, its codeword, and the noise that it meets at any level.

The receiver gets r = t + ζ, where the noise ζ is 1 for each flipped bit. As B·t = A·ξ, the syndrome
z = B·r equals A·ξ + B·ζ (Eq. 1), and a decoder looks for the (ξ, ζ) that explain it.
`reference.syndrome` is the plain version.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import draw_quantiles
from mncodes.channels import Channel, prior_llr
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.code import Code


@dataclass(frozen=True)
class Transmission:
    """One frame, with its noise drawn but not yet scaled to any channel."""

    message: NDArray[np.uint8]
    codeword: NDArray[np.uint8]
    quantiles: NDArray[np.float64]
    """A uniform number in (0, 1) for each sent bit, from which a channel makes its noise. A bit
    flips if its quantile is below the flip rate p, so more noise only ever adds flips."""

    def through(self, channel: Channel) -> NDArray[np.float64]:
        """The LLR of each sent bit, as it comes out of this channel."""
        return channel.output(self.codeword, self.quantiles)


@dataclass(frozen=True)
class Observation:
    """All that a decoder is told: Eq. 1, A·ξ + B·ζ = syndrome, and the priors of (ξ, ζ)."""

    received: NDArray[np.uint8]
    """r: each sent bit as it reads on arrival."""
    syndrome: NDArray[np.uint8]
    """z = B·r: a bit for each check."""
    prior: NDArray[np.float32]
    """The LLR of each bit of (ξ, ζ), before any check is heard."""


def draw_transmission(
    code: Code, bias: float, fixed_weight: bool, rng: np.random.Generator
) -> Transmission:
    """A random message whose punctured bits have this `bias`, with its codeword and its noise.

    With `fixed_weight`, the quantiles are a shuffle of evenly spaced values. The numbers of ones
    and of flips are then as expected, rounded, and do not fluctuate.
    """
    draws = draw_quantiles(rng, code.message_bits, fixed_weight)
    message = (draws < code.message_biases(bias)).astype(np.uint8)
    quantiles = draw_quantiles(rng, code.codeword_bits, fixed_weight)
    return Transmission(message, code.encode(message).view(np.uint8), quantiles)


def observe(code: Code, llr: NDArray, bias: float) -> Observation:
    """What a decoder is told, given the channel's `llr` of each sent bit, for a frame or a batch.

    A bit reads 1 if its LLR is negative. The size of that LLR is the prior of its noise bit.
    """
    received = (llr < 0).view(np.uint8)
    prior = priors(code, llr, bias)
    noise_prior = prior[..., code.A.shape[1] :]
    np.abs(noise_prior, out=noise_prior)
    return Observation(received, multiply(code.B, received), prior)


def priors(code: Code, llr: NDArray, bias: float) -> NDArray[np.float32]:
    """The prior LLRs of (ξ, t), for a frame or a batch: from `bias` for ξ, and `llr` for t."""
    prior = hidden_priors(code, llr.shape[:-1], bias)
    with np.errstate(over="ignore"):  # an LLR too large for float32 becomes a certainty
        prior[..., code.A.shape[1] :] = llr
    return prior


def hidden_priors(code: Code, frames: tuple[int, ...], bias: float) -> NDArray[np.float32]:
    """An array for the prior LLRs of (ξ, t), with those of ξ set and those of t left unwritten.

    `frames` is the shape of its leading axes: () for one frame, and (count,) for a batch.
    """
    hidden = code.A.shape[1]
    prior = np.empty((*frames, hidden + code.codeword_bits), np.float32)
    prior[..., :hidden] = prior_llr(bias)
    if bias != 0.5:
        # The reserved bit is always 0, so it leans that way. It is no surer than a message bit,
        # or it would hold up a decoder that is heading for the complement.
        prior[..., : code.anatomy.reserved] = abs(prior_llr(bias))
        # A punctured bit that is neither reserved nor a message bit follows from the others, and
        # so has no bias.
        unreserved = code.anatomy.free_hidden
        follows = ~np.isin(unreserved, code.anatomy.message)
        prior[..., unreserved[follows]] = 0
    return prior
