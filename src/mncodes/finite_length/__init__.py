"""About the best that any code of a given length can do, with messages of fair bits.

By the normal approximation its frame error rate is Q(margin), where the margin counts the standard
deviations by which what the channel delivers exceeds what the message holds (Polyanskiy, Poor and
Verdú, 2010):

    margin = (n·capacity − k + ½·log₂ n) / sqrt(n·dispersion)

Here k message bits are sent in n, and Q is the upper tail of the standard normal distribution. A
bit that arrives with a given LLR delivers 1 − log₂(1 + exp(−LLR)) bits of information. The capacity
is the mean of that, and the dispersion its variance.

With few parity bits or few message bits, the approximation promises what no code can do. So a limit
that is shown comes from `BestCode.noise_limit`, which also obeys exact_bounds.py.
"""

import math
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from mncodes.channels import Channel, Erasure, bracket_noise
from mncodes.finite_length.exact_bounds import least_error_rate


@dataclass(frozen=True)
class BestCode:
    """The best code that sends a message in `sent_bits` uses of this kind of channel."""

    channel: type[Channel]
    sent_bits: int
    message_bits: int

    def margin(self, noise: float) -> float:
        """The margin at this noise, in standard deviations. It falls as the noise grows."""
        # The LLRs that a sent 0 can arrive as, and their probabilities.
        llr, weights = self.channel(noise).llr_density()
        llr, weights = llr[weights > 0], weights[weights > 0]
        delivered = 1 - np.logaddexp(0, -llr) / math.log(2)
        mean, n = float(weights @ delivered), self.sent_bits
        variance = n * float(weights @ (delivered - mean) ** 2)
        # Erasures have no such term: the bits that arrive must number at least the message's.
        bonus = 0 if self.channel is Erasure else math.log2(n) / 2
        # Without noise the variance may be 0.
        return (n * mean - self.message_bits + bonus) / math.sqrt(max(variance, 1e-300))

    def noise_at(self, margin: float) -> float:
        """The most noise at which the margin still exceeds this one, or 0 if it never does."""
        # A sigma of 1000 stands for infinity, and 60 halvings narrow even that to 10⁻¹⁵.
        bearable, _ = bracket_noise(
            lambda noise: self.margin(noise) > margin, min(self.channel.ceiling, 1e3), halvings=60
        )
        return bearable

    def noise_limit(self, frame_error_rate: float) -> float:
        """The noise at which the approximation has this error rate, or less if a bound says so."""
        return self.within_bounds(self.noise_at(margin_for(frame_error_rate)), frame_error_rate)

    def within_bounds(self, noise: float, frame_error_rate: float) -> float:
        """This noise, or else the most at which the exact bounds allow this error rate."""

        def is_allowed(level: float) -> bool:
            least = least_error_rate(self.channel(level), self.sent_bits, self.message_bits)
            return least <= frame_error_rate

        if is_allowed(noise):
            return noise
        allowed, _ = bracket_noise(is_allowed, noise, halvings=24)  # to seven digits
        return allowed


def margin_for(frame_error_rate: float) -> float:
    """The margin at which the approximation fails this often: the inverse of Q."""
    return -NormalDist().inv_cdf(frame_error_rate)
