"""The frame error rate below which no code can go, whatever its decoder.

Throughout, a code sends one of 2ᵏ equally likely messages in n bits. The decoder shares all that
can be received among the messages, so the average message gets only 2⁻ᵏ of it. Each bound gives
every message the likeliest part of that size, as if those parts never overlapped.
"""

import math
from functools import cache

import numpy as np
from scipy.special import bdtrc, betaln, gammaln, ndtr

from mncodes.channels import BinarySymmetric, Channel, Erasure, bracket_noise

_LOSS_STEP = 1 / 32
"""Bits. Rounding each loss to such steps keeps its mean, and adds under 0.0003 to its variance."""


def least_error_rate(channel: Channel, n: int, k: int) -> float:
    """A frame error rate that no code of k fair message bits in n sent bits can undercut."""
    if not channel.noise:
        return 0.0
    if isinstance(channel, BinarySymmetric):
        return sphere_packing(channel.noise, n, k)
    if isinstance(channel, Erasure):
        return singleton(channel.noise, n, k)
    # The first is the stronger at low rates, and the second at high ones.
    return max(cone_packing(channel.noise, n, k), soft_sphere_packing(channel, n, k))


def sphere_packing(flip_rate: float, n: int, k: int) -> float:
    """The error rate of a code that corrects the 2ⁿ⁻ᵏ lightest patterns of flips, and no others."""
    radius, corrected = _sphere(n, k)
    beyond, on_or_beyond = bdtrc([radius, radius - 1], n, flip_rate)
    return float(corrected * beyond + (1 - corrected) * on_or_beyond)


@cache
def _sphere(n: int, k: int) -> tuple[int, float]:
    """The most flips among the 2ⁿ⁻ᵏ lightest patterns, and the share of that weight they hold."""
    flips = np.arange(n + 1)
    log_patterns = gammaln(n + 1) - gammaln(flips + 1) - gammaln(n - flips + 1)
    return _fill(log_patterns, log_room=(n - k) * math.log(2))


def _fill(log_sizes: np.ndarray, log_room: float) -> tuple[int, float]:
    """The index of the item at which the room is full, and the share of that item which fits.

    Items are taken in their order. If all fit, it is the last one, whole.
    """
    log_totals = np.logaddexp.accumulate(log_sizes)
    last = int(np.searchsorted(log_totals, log_room))
    if last == log_sizes.size:
        return last - 1, 1.0
    used = math.exp(log_totals[last - 1] - log_room) if last else 0.0
    return last, min((1 - used) * math.exp(log_room - log_sizes[last]), 1.0)


def singleton(erasure_rate: float, n: int, k: int) -> float:
    """The error rate of a code that any k received bits determine, and that otherwise guesses.

    With j bits too few, a guess fails with the chance 1 − 2⁻ʲ = ½ + ¼ + … + 2⁻ʲ. So the term 2⁻ʲ
    counts whenever at least j bits are missing.
    """
    missing = np.arange(1, min(k, 60) + 1)  # further terms are lost in rounding
    return float(0.5**missing @ bdtrc(n - k + missing - 1, n, erasure_rate))


def cone_packing(sigma: float, n: int, k: int) -> float:
    """The chance that Gaussian noise carries a signal out of a cone with 2⁻ᵏ of all directions.

    This is Shannon's bound of 1959. It holds for any signals of length √n, and so for ±1.
    """
    cosine = _cosine_of_cone(n, k)
    cotangent = cosine / math.sqrt(1 - cosine**2)
    # The length of the noise across the signal, over sigma, has the χ density with n − 1 degrees
    # of freedom. That lies within 10 of √n, and is summed at the middles of 2000 steps.
    ends = np.linspace(max(math.sqrt(n) - 10, 0), math.sqrt(n) + 10, 2001)
    across = (ends[1:] + ends[:-1]) / 2
    log_density = (n - 2) * np.log(across) - across**2 / 2
    # The signal leaves the cone if what remains along it is less than across · cotangent.
    leaves = ndtr(across * cotangent - math.sqrt(n) / sigma)
    return float(np.average(leaves, weights=np.exp(log_density - log_density.max())))


@cache
def _cosine_of_cone(n: int, k: int) -> float:
    """cos θ, for the half-angle θ of a cone that holds 2⁻ᵏ of all directions in n dimensions.

    That share is ∫ sinⁿ⁻²φ dφ from 0 to θ, over the beta function B((n − 1)/2, ½). Putting
    sinⁿ⁻¹φ = sinⁿ⁻¹θ · exp(−u) takes out the factor that would underflow.
    """
    from scipy.integrate import quad  # slow to import, and only Gaussian noise needs it

    def is_too_wide(cosine: float) -> bool:
        log_sine_squared = math.log1p(-(cosine**2))

        def integrand(u: float) -> float:
            return math.exp(-u) / math.sqrt(-math.expm1(log_sine_squared - 2 * u / (n - 1)))

        integral, *_ = quad(integrand, 0, math.inf, full_output=True)
        log_cone = (n - 1) / 2 * log_sine_squared + math.log(integral / (n - 1))
        return log_cone - betaln((n - 1) / 2, 0.5) > -k * math.log(2)

    cosine, _ = bracket_noise(is_too_wide, 1.0, halvings=40)
    return cosine


def soft_sphere_packing(channel: Channel, n: int, k: int) -> float:
    """Sphere packing for any LLRs: the meta-converse of Polyanskiy, Poor and Verdú (2010).

    A bit's *loss* is log₂(1 + exp(−LLR)), and a frame's loss is the sum. Receptions with the chance
    P and that loss take the room of P · 2^loss patterns of flips. A message has room for 2ⁿ⁻ᵏ, and
    is best off with the smallest losses.
    """
    losses, chances = _losses_of_frames(channel, n)
    with np.errstate(divide="ignore"):
        log_sizes = np.log(chances) + losses * math.log(2)
    last, decoded = _fill(log_sizes, log_room=(n - k) * math.log(2))
    return float((1 - decoded) * chances[last] + chances[last + 1 :].sum())


def _losses_of_frames(channel: Channel, n: int) -> tuple[np.ndarray, np.ndarray]:
    """The losses that a frame of n bits can suffer, in rising order, and their chances."""
    llr, weights = channel.llr_density()
    # In strong noise a bit's losses differ only by about 1/sigma, which the steps must resolve.
    step = _LOSS_STEP / max(channel.noise, 1)
    steps = np.logaddexp(0, -llr) / math.log(2) / step
    mean = weights @ steps
    # Ten standard deviations, and 60 bits for the tail of a skewed density, hold all that counts.
    reach = 10 * math.sqrt(n * weights @ (steps - mean) ** 2) + 60 / step
    first, size = max(int(n * mean - reach), 0), 2 ** math.ceil(math.log2(2 * reach))
    # Each loss is split between the steps below and above it. The transform's sums wrap around.
    below, excess = (steps // 1).astype(int), steps % 1
    of_bit = np.bincount(below % size, weights * (1 - excess), size)
    of_bit += np.bincount((below + 1) % size, weights * excess, size)
    of_frame = np.roll(np.fft.irfft(np.fft.rfft(of_bit) ** n), -first)
    return (first + np.arange(size)) * step, np.maximum(of_frame, 0)
