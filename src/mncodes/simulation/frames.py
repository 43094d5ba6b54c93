"""One batch of a simulation: random messages, encoded, sent, decoded and scored."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mncodes.basics.scoring import FAINT
from mncodes.basics.seeding import quick_coins, stream
from mncodes.channels import Channel, Erasure
from mncodes.codes.algebra.matrix import as_slice
from mncodes.codes.algebra.packed import multiply_batch
from mncodes.codes.code import Code
from mncodes.codes.transmission import hidden_priors
from mncodes.ensemble import require_bias
from mncodes.simulation.cosets import Cosets
from mncodes.simulation.encoding import ready_to_send
from mncodes.tap.decoder import DecodeResult
from mncodes.tap.receiver import decoder_for, estimate_word

Task = tuple[str | float, ...]
"""Words and numbers that name a batch. With the seed, they pick its random numbers."""

_BITS_IN_CACHE = 100_000
"""Noise is drawn in pieces of this size, which stay in the cache from step to step."""


class Frames(NamedTuple):
    """What became of each frame of a batch."""

    iterations: NDArray
    wrong_bits: NDArray
    wrong_message_bits: NDArray
    converged: NDArray
    """Whether the estimate, right or wrong, satisfies every check."""

    def first(self, count: int) -> "Frames":
        return Frames(*(values[:count] for values in self))


class Simulator:
    """One code with its encoder and decoder. Several threads may send frames through it at once.

    Messages have the `bias`, by default the code's own. The decoder takes the channel's LLRs
    `field_scale` times.
    """

    def __init__(
        self,
        code: Code,
        seed: int,
        max_iterations: int | None,
        schedule: str = "layered",
        bias: float | None = None,
        field_scale: float = 1.0,
    ) -> None:
        self.bias = code.bias if bias is None else require_bias(bias)
        self.code = ready_to_send(code, self.bias)
        self._seed, self._max_iterations, self._field_scale = seed, max_iterations, field_scale
        self._decoder = decoder_for(self.code, schedule, threads=1)
        if not isinstance(self.code, Cosets):
            # This factorises B once, before the threads need it.
            self.code.encode(np.zeros(self.code.message_bits))

    def send(self, channel: Channel, frames: int, task: Task, skip: int = 0) -> Frames:
        """What becomes of so many random frames on the `channel`, but for the first `skip`."""
        # Streams of their own, so that a frame does not depend on how many follow it.
        fair, biased, noise = (
            stream(self._seed, use, *task) for use in ("source", "bias", "noise")
        )
        words, syndromes = self._random_words(frames, fair, biased)
        priors = self._received(words, channel, noise)
        words, priors = words[skip:], priors[skip:]
        syndromes = None if syndromes is None else syndromes[skip:]
        estimate = estimate_word(
            self._decoder, self.code, priors, self.bias, self._max_iterations, self._seed, syndromes
        )
        return self._scored(estimate, words, channel)

    def _random_words(
        self, frames: int, fair: Generator, biased: Generator
    ) -> tuple[NDArray[np.uint8], NDArray[np.uint8] | None]:
        """Each frame's bits (ξ, t), and its syndrome unless they are codewords."""
        code = self.code

        def coins(rng: Generator, bits: int, chance: float) -> NDArray[np.uint8]:
            return quick_coins(rng, frames * bits, chance).reshape(frames, bits)

        if isinstance(code, Cosets):
            words = coins(fair, code.graph.shape[1], 0.5)
            words[:, : code.anatomy.reserved] = 0
            return words, multiply_batch(code.graph, words)
        messages = coins(fair, code.message_bits, 0.5)
        if self.bias != 0.5:
            is_biased = code.message_biases(self.bias) == self.bias
            messages = np.where(is_biased, coins(biased, code.message_bits, self.bias), messages)
        return code.all_bits(messages).view(np.uint8), None

    def _received(self, words: NDArray[np.uint8], channel: Channel, noise: Generator) -> NDArray:
        """The decoder's prior LLRs: the bias for punctured bits, and the channel's for the rest."""
        priors = hidden_priors(self.code, (len(words),), self.bias)
        sent_bits = slice(self.code.A.shape[1], None)
        piece = max(_BITS_IN_CACHE // self.code.codeword_bits, 1)
        for first in range(0, len(words), piece):
            own = (slice(first, first + piece), sent_bits)
            priors[own] = channel._transmit_quickly(words[own], noise)
            if self._field_scale != 1:
                with np.errstate(over="ignore"):  # an LLR too large for float32 becomes certain
                    priors[own] *= self._field_scale
        return priors

    def _scored(self, estimate: DecodeResult, words: NDArray[np.uint8], channel: Channel) -> Frames:
        """The counts of each frame, from its `estimate` and the word that was really sent.

        A bit is wrong if a receiver would deliver it so. On erasures, so is one that stays unknown.
        """
        wrong = self.code.unmirrored(estimate.bits) != words.view(np.int8)
        failed = np.flatnonzero(wrong.any(axis=1) | ~estimate.converged)
        wrong = wrong[failed]
        if isinstance(channel, Erasure):
            # What is left of the faint start is no decision, unless it has solved the frame.
            wrong |= (np.abs(estimate.llr[failed]) <= FAINT) & ~estimate.converged[failed, None]

        def count(marks: NDArray, bits: NDArray) -> NDArray:
            counts = np.zeros(len(words), np.int64)
            if failed.size:
                counts[failed] = np.count_nonzero(marks[:, as_slice(bits)], axis=1)
            return counts

        anatomy = self.code.anatomy
        return Frames(
            iterations=estimate.iterations,
            wrong_bits=count(wrong, anatomy.scored),
            wrong_message_bits=count(wrong, anatomy.message),
            converged=estimate.converged,
        )
