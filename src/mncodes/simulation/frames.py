"""One batch of a simulation: random messages, encoded, sent, decoded and scored."""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from mncodes.basics.scoring import FAINT
from mncodes.basics.seeding import quick_coins, stream
from mncodes.channels import Channel
from mncodes.codes.algebra.matrix import as_slice
from mncodes.codes.algebra.packed import multiply_batch
from mncodes.codes.code import Code
from mncodes.codes.transmission import hidden_priors
from mncodes.simulation.cosets import Cosets
from mncodes.tap.decoder import Decoder
from mncodes.tap.receiver import estimate_word

_BITS_IN_CACHE = 100_000
"""Noise is drawn in pieces of this size, which stay in the cache from step to step."""


class Frames(NamedTuple):
    """What became of each frame of a batch. An undecided bit is a wrong one too."""

    wrong_bits: NDArray
    iterations: NDArray
    wrong_message_bits: NDArray
    undecided_bits: NDArray


def send_frames(
    code: Code,
    channel: Channel,
    frames: int,
    max_iterations: int,
    seed: int,
    task: tuple[str | float, ...],
    bias: float = 0.5,
    decoder: Decoder | None = None,
) -> Frames:
    """The `decoder` is by default a layered one, on one thread."""
    # Streams of their own, so that a frame does not depend on how many follow it.
    fair, biased, noise = (stream(seed, use, *task) for use in ("source", "bias", "noise"))
    sent, syndromes = _random_words(code, frames, bias, fair, biased)
    prior = hidden_priors(code, (frames,), bias)
    piece = max(_BITS_IN_CACHE // code.codeword_bits, 1)
    for first in range(0, frames, piece):
        own = (slice(first, first + piece), slice(code.A.shape[1], None))
        prior[own] = channel._transmit_quickly(sent[own], noise)
    decoder = decoder or Decoder(code.graph, "layered", threads=1)
    result = estimate_word(decoder, code, prior, bias, max_iterations, seed, syndromes)

    wrong = code.unmirrored(result.bits) != sent
    failed = np.flatnonzero(wrong.any(axis=1) | ~result.converged)
    # What is left of the nudge is no decision, unless it has solved the frame while still growing.
    undecided = (np.abs(result.llr[failed]) <= FAINT) & ~result.converged[failed, None]
    wrong = wrong[failed] | undecided

    def count(marks: NDArray, bits: NDArray) -> NDArray:
        counts = np.zeros(frames, np.int64)
        counts[failed] = np.count_nonzero(marks[:, as_slice(bits)], axis=1) if failed.size else 0
        return counts

    scored, message = code.anatomy.scored, code.anatomy.message
    return Frames(
        count(wrong, scored), result.iterations, count(wrong, message), count(undecided, scored)
    )


def _random_words(
    code: Code, frames: int, bias: float, fair: Generator, biased: Generator
) -> tuple[NDArray[np.uint8], NDArray[np.uint8] | None]:
    """Each frame's (ξ, t), and its syndrome unless they are codewords."""

    def coins(rng: Generator, bits: int, chance: float) -> NDArray[np.uint8]:
        return quick_coins(rng, frames * bits, chance).reshape(frames, bits)

    if isinstance(code, Cosets):
        words = coins(fair, code.graph.shape[1], 0.5)
        words[:, : code.anatomy.reserved] = 0
        return words, multiply_batch(code.graph, words)
    messages = coins(fair, code.message_bits, 0.5)
    if bias != 0.5:
        is_biased = code.message_biases(bias) == bias
        messages = np.where(is_biased, coins(biased, code.message_bits, bias), messages)
    return code.all_bits(messages), None
