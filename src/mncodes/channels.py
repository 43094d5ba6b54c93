"""Memoryless symmetric channels, each with one noise parameter.

What arrives is given as each bit's LLR, the log-likelihood ratio ln P(0)/P(1). By symmetry, sending
1 in place of 0 only changes the LLR's sign. So a channel is defined by the density of the LLR for a
sent 0, and a word is sent by drawing from that density and changing the sign at its ones.
"""

import math
import sys
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from numbers import Real
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import InputError, require_bits, require_llr, shown
from mncodes.basics.seeding import Seed, draw_quantiles, generator, quick_coins, quick_normals

_MOST_SCALE = 1e6
"""Of a wrong prior, and of its inverse. Far smaller LLRs would pass for a blind start's nudge."""


def prior_llr(probability: float) -> float:
    """ln P(0)/P(1) of a bit that is 1 with this probability: twice the paper's field F."""
    if probability in (0, 1):
        return math.inf if probability == 0 else -math.inf
    return math.log((1 - probability) / probability)


def binary_entropy(probability: ArrayLike) -> NDArray[np.float64]:
    """H₂, in bits."""
    # 0·log 0 counts as 0, and subtracting from 0.0 avoids a result of −0.
    both = np.stack([probability, np.subtract(1.0, probability)])
    return 0.0 - (both * np.log2(np.where(both > 0, both, 1))).sum(axis=0)


@dataclass(frozen=True)
class Channel(ABC):
    noise: float

    name: ClassVar[str]
    noise_name: ClassVar[str]
    ceiling: ClassVar[float]
    """The noise at which nothing gets through."""

    def __post_init__(self) -> None:
        is_huge = isinstance(self.noise, int) and abs(self.noise) > sys.float_info.max
        valid = isinstance(self.noise, Real) and not is_huge and math.isfinite(self.noise)
        if not (valid and 0 <= self.noise <= self.ceiling):
            span = f"from 0 to {self.ceiling:g}" if self.ceiling < math.inf else "of 0 or more"
            raise InputError(
                f"the {self.noise_name} must be a number {span}, not {shown(self.noise)}"
            )
        # In a narrower type, such as float16, the arithmetic on it would round or overflow.
        object.__setattr__(self, "noise", float(self.noise))

    @classmethod
    def effective_scale(cls, field_scale: float) -> float:
        """A user's `field_scale`, the assumed over the true size of the LLRs, once checked."""
        is_number = isinstance(field_scale, Real) and not isinstance(field_scale, bool)
        if not (is_number and 1 / _MOST_SCALE <= field_scale <= _MOST_SCALE):
            raise InputError(
                f"field_scale must be a number from {1 / _MOST_SCALE:g} to {_MOST_SCALE:g}, not "
                f"{shown(field_scale)}"
            )
        # An erasure's LLR is 0, and any other's is infinite, on any scale.
        return 1.0 if issubclass(cls, Erasure) else float(field_scale)

    def transmit(self, codeword: ArrayLike, seed: Seed, fixed_weight: bool = False) -> NDArray:
        """Send a word of 0s and 1s, or a batch. Returns each bit's ln P(0)/P(1).

        `seed` is a whole number or a numpy generator. With `fixed_weight`, each word suffers
        exactly the expected amount of noise.

        >>> mn.BinarySymmetric(0).transmit([0, 1], seed=0)
        array([ inf, -inf])
        """
        words = require_bits("codeword", codeword)
        rng = generator(seed, "noise")
        if not fixed_weight:
            return self._signed(words, self._draw_llr(rng, words.shape))
        quantiles = [draw_quantiles(rng, word.size, True) for word in np.atleast_2d(words)]
        return self.output(words, np.reshape(quantiles, words.shape))

    def output(self, codeword: NDArray[np.uint8], quantiles: NDArray) -> NDArray:
        """The LLRs when each bit meets the noise at its quantile in (0, 1). Low ones are worst."""
        return self._signed(codeword, self.llr_of_zero(quantiles))

    def _transmit_quickly(self, words: NDArray[np.uint8], rng: np.random.Generator) -> NDArray:
        """The LLRs of these words, for simulations.

        Unlike `transmit`, it is in single precision, and draws other noise from the same `rng`.
        A user's subclass may have changed any step of `transmit`, and so goes through that.
        """
        if type(self) not in CHANNELS.values():
            llr = self.transmit(words.astype(np.int8), rng)  # a copy, which it is free to change
            llr = require_llr(f"what {type(self).__name__}.transmit returns", llr, words.shape[1])
            if llr.shape != words.shape:
                raise InputError(f"{type(self).__name__}.transmit must return a row for each frame")
            return llr
        return self._signed(words, self._draw_quickly(rng, words.size).reshape(words.shape))

    def _draw_quickly(self, rng: np.random.Generator, size: int) -> NDArray[np.float32]:
        """`size` LLRs of a sent 0, in single precision.

        This serves a density of two values: first that of a bit which the noise spares, then that
        of one which it hits. A coin, 1 with the chance `noise`, chooses between them.
        """
        outcomes = self.llr_density()[0].astype(np.float32)
        return outcomes.take(quick_coins(rng, size, self.noise))

    def _draw_llr(self, rng: np.random.Generator, shape: tuple[int, ...]) -> NDArray:
        """An array of LLRs of a sent 0."""
        return self.llr_of_zero(rng.random(shape))

    @staticmethod
    def _signed(codeword: NDArray[np.uint8], llr: NDArray) -> NDArray:
        """The LLRs of the codeword, from those of all zeros. Changes `llr` in place."""
        llr *= 1 - 2 * codeword.view(np.int8)
        # An erasure must not carry the sent bit in the sign of its zero, and −0 + 0 is +0.
        llr += 0.0
        return llr

    @property
    def capacity(self) -> float:
        """Bits per use."""
        llr, weights = self.llr_density()
        # 1 less the mean entropy of the sent bit, which is 1 with the chance (1 − tanh(LLR/2))/2.
        return float(1 - weights @ binary_entropy((1 - np.tanh(llr / 2)) / 2))

    @property
    def bhattacharyya(self) -> float:
        """The mean of sqrt(1 − x²) over the received x = tanh(LLR/2): 0 without noise."""
        llr, weights = self.llr_density()
        # sqrt(1 − tanh²) = 1/cosh, and cosh overflows a little above 700.
        return float(weights @ (1 / np.cosh(np.minimum(np.abs(llr) / 2, 700))))

    @abstractmethod
    def llr_of_zero(self, quantiles: NDArray) -> NDArray:
        """The quantile function of the received LLR, given that 0 was sent."""

    @abstractmethod
    def llr_density(self) -> tuple[NDArray, NDArray]:
        """Values of the received LLR, given that 0 was sent, and their probabilities."""


class BinarySymmetric(Channel):
    """Flips each bit with probability `noise`, from 0 to 0.5: the paper's channel.

    >>> round(mn.BinarySymmetric(0.11).capacity, 3)
    0.5
    """

    name, noise_name, ceiling = "bsc", "flip rate", 0.5

    def llr_of_zero(self, quantiles: NDArray) -> NDArray:
        return np.where(quantiles < self.noise, -1.0, 1.0) * prior_llr(self.noise)

    def llr_density(self) -> tuple[NDArray, NDArray]:
        return np.array([1, -1]) * prior_llr(self.noise), np.array([1 - self.noise, self.noise])


class Erasure(Channel):
    """Erases each bit with probability `noise`, from 0 to 1. An erased bit has LLR 0.

    >>> mn.Erasure(1.0).transmit([0, 1], seed=0)
    array([0., 0.])
    """

    name, noise_name, ceiling = "bec", "erasure rate", 1.0

    def llr_of_zero(self, quantiles: NDArray) -> NDArray:
        return np.where(quantiles < self.noise, 0.0, np.inf)

    def llr_density(self) -> tuple[NDArray, NDArray]:
        return np.array([np.inf, 0.0]), np.array([1 - self.noise, self.noise])


class Gaussian(Channel):
    """Sends ±1 and adds white Gaussian noise of standard deviation `noise`.

    >>> round(mn.Gaussian(0.9787).capacity, 3)
    0.5
    """

    name, noise_name, ceiling = "awgn", "sigma", math.inf

    def llr_of_zero(self, quantiles: NDArray) -> NDArray:
        from scipy.special import ndtri  # slow to import, and only this channel needs it

        return self._llr(ndtri(quantiles))

    def llr_density(self) -> tuple[NDArray, NDArray]:
        # Out to 9 standard deviations, beyond which lies a chance of 2·10⁻¹⁹.
        deviates = np.linspace(-9, 9, 4001)
        weights = np.exp(-(deviates**2) / 2)
        return self._llr(deviates), weights / weights.sum()

    def _draw_llr(self, rng: np.random.Generator, shape: tuple[int, ...]) -> NDArray:
        return self._llr(rng.standard_normal(shape))

    def _draw_quickly(self, rng: np.random.Generator, size: int) -> NDArray[np.float32]:
        return self._llr(quick_normals(rng, size))

    def _llr(self, deviates: NDArray) -> NDArray:
        """The LLR 2y/σ² of y = 1 + σ·deviate, in the precision of the standard normal deviates.

        Written as (deviate + 1/σ)·2/σ, it is infinite for σ = 0.
        """
        with np.errstate(divide="ignore", over="ignore"):
            inverse = 1 / deviates.dtype.type(self.noise)
            llr = deviates + inverse
            llr *= 2 * inverse
        return llr


CHANNELS: dict[str, type[Channel]] = {
    kind.name: kind for kind in (BinarySymmetric, Erasure, Gaussian)
}


def channel_named(name: str) -> type[Channel]:
    if not isinstance(name, str) or name.lower() not in CHANNELS:
        raise InputError(f"channel must be one of {', '.join(CHANNELS)}, not {shown(name)}")
    return CHANNELS[name.lower()]


def shannon_limit(kind: type[Channel], information_rate: float) -> float:
    """The noise at which the capacity falls to this rate (Eq. 10 for bit flips)."""
    # A sigma of 10⁶ stands for infinity, and 80 halvings narrow even that to 10⁻¹⁸.
    _, too_noisy = bracket_noise(
        lambda noise: kind(noise).capacity > information_rate, min(kind.ceiling, 1e6), halvings=80
    )
    return too_noisy


def bracket_noise(
    is_bearable: Callable[[float], bool], most: float, halvings: int
) -> tuple[float, float]:
    """The noise just below and just above where `is_bearable` turns false, between 0 and `most`."""
    low, high = 0.0, most
    for _ in range(halvings):
        middle = (low + high) / 2
        if is_bearable(middle):
            low = middle
        else:
            high = middle
    return low, high


def sigma_of(ebn0_db: float, information_rate: float) -> float:
    """The Gaussian noise σ at which Eb/N0 = 1/(2·information_rate·σ²) has this value in dB."""
    if not information_rate > 0 or abs(ebn0_db) > 300:
        raise InputError("Eb/N0 needs a code that carries information, and at most ±300 dB")
    return (2 * information_rate * 10 ** (ebn0_db / 10)) ** -0.5


def ebn0_of(sigma: float | None, information_rate: float) -> float | None:
    """Eb/N0 in dB at this Gaussian noise. None if sigma is None or 0, or the rate is 0."""
    if not (sigma and information_rate):
        return None
    return 0.0 - 10 * math.log10(2 * information_rate) - 20 * math.log10(sigma)
