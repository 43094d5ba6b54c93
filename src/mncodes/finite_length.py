"""About the best that any code of a given length can do: the normal approximation.

Its frame error rate is Q(margin), where the margin counts the standard deviations by which what
the channel delivers exceeds what the message holds (Polyanskiy, Poor and Verdú, 2010):

    margin = (n·capacity − information + ½·log₂ n) / sqrt(n·dispersion + information_variance)

Here n bits are sent, and Q is the upper tail of the standard normal distribution. A bit that
arrives with a given LLR delivers 1 − log₂(1 + exp(−LLR)) bits of information. The capacity is the
mean of that, and the dispersion its variance.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from mncodes.channels import Channel, Erasure, binary_entropy, bracket_noise, prior_llr


@dataclass(frozen=True)
class BestCode:
    """The best code that sends a message in `sent_bits` uses of this kind of channel."""

    channel: type[Channel]
    sent_bits: int
    information: float
    """What a message holds on average, in bits."""
    information_variance: float = 0.0
    """The variance of that, in bits²: biased messages differ in how much they hold."""

    def margin(self, noise: float) -> float:
        """The margin at this noise, in standard deviations. It falls as the noise grows."""
        # The LLRs that a sent 0 can arrive as, and their probabilities.
        llr, weights = self.channel(noise).llr_density()
        llr, weights = llr[weights > 0], weights[weights > 0]
        delivered = 1 - np.logaddexp(0, -llr) / math.log(2)
        mean, n = float(weights @ delivered), self.sent_bits
        variance = n * float(weights @ (delivered - mean) ** 2) + self.information_variance
        # Erasures have no such term: the bits that arrive must number at least the message's.
        bonus = 0 if self.channel is Erasure else math.log2(n) / 2
        # Without noise the variance may be 0.
        return (n * mean - self.information + bonus) / math.sqrt(max(variance, 1e-300))

    def noise_at(self, margin: float) -> float:
        """The most noise at which the margin still exceeds this one, or 0 if it never does."""
        # A sigma of 1000 stands for infinity, and 60 halvings narrow even that to 10⁻¹⁵.
        bearable, _ = bracket_noise(
            lambda noise: self.margin(noise) > margin, min(self.channel.ceiling, 1e3), halvings=60
        )
        return bearable


def margin_for(frame_error_rate: float) -> float:
    """The margin at which the best code fails this often: the inverse of Q."""
    return -NormalDist().inv_cdf(frame_error_rate)


def variance_of_information(bits: float, information: float, bias: float) -> float:
    """The variance, in bits², of the information −log₂ P(message) in a message of so many `bits`.

    Some of the bits are 1 with the chance `bias` and the rest are fair, so that the mean is
    `information`. Each biased bit lowers that mean by 1 − H₂(bias), which gives their number. Its
    two values differ in information by log₂((1 − bias)/bias).
    """
    if bias == 0.5:
        return 0.0
    biased = max(bits - information, 0) / (1 - float(binary_entropy(bias)))
    return biased * bias * (1 - bias) * (prior_llr(bias) / math.log(2)) ** 2
