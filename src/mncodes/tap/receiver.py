"""From a received word back to the message.

The decoder infers the word (ξ, t): the punctured bits, and then the sent ones. A frame goes on for
as long as it makes progress. Where the punctured bits need a guess to get started, a frame that
fails is tried again with other `guesses`.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import (
    InputError,
    llr_notes,
    require_instance,
    require_integer,
    require_llr,
)
from mncodes.basics.notes import warned
from mncodes.basics.seeding import Seed
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.code import Code
from mncodes.codes.transmission import priors
from mncodes.ensemble import require_bias
from mncodes.tap.attempts import Attempts
from mncodes.tap.decoder import MOST_ITERATIONS, Decoder, DecodeResult, summary
from mncodes.tap.guesses import add_nudge, retry_with_pins

_USUAL_ITERATIONS = 1000
"""That a frame gets even without progress. A short one may wander for long, and then succeed."""

_CAPS_FOR_A_NEAR_MIRROR = 3
"""Under a stated cap, no further bit is pinned once a frame has had so many times that cap."""


@dataclass(frozen=True)
class Reception:
    """What `receive` found: the `message`, the `iterations` made, and whether every check holds.

    For a batch, every field has one leading entry a frame.

    >>> mn.receive(mn.Code.from_checks([[1, 1]]), [0, 0]).converged
    False
    """

    message: NDArray[np.int8]
    iterations: Any
    converged: Any

    def __repr__(self) -> str:
        return f"Reception({summary(self.message, self.iterations, self.converged)})"


def receive(
    code: Code,
    llr: ArrayLike,
    *,
    bias: float | None = None,
    max_iterations: int | None = None,
    seed: Seed = 0,
    schedule: str = "flooding",
) -> Reception:
    """Decode the channel's output `llr`, ln P(0)/P(1) of each sent bit, for a frame or a batch.

    `bias` is the chance that a message bit is 1, by default that of the `code`'s ensemble.
    `max_iterations` caps each frame or, if the code has a near mirror, each attempt at it. Without
    it a frame gets 1000, more while it makes progress, and more attempts if its start was faint.
    `seed` only picks that start. `schedule` is as in `Decoder`.

    Unsigned numbers in `llr`, and what look like bits, get a warning.

    >>> mn.receive(mn.Code.from_checks([[1, 1, 0], [0, 1, 1]]), [-2.0, 1.0, -2.0]).message
    array([1], dtype=int8)
    """
    bias = bias_for(code, bias)
    frames = require_llr("llr", llr, code.codeword_bits)
    warned(llr_notes("llr", frames, of_codeword=True))
    # The LLRs of (ξ, t): from the bias for the punctured bits, and from the channel for the rest.
    prior = priors(code, np.atleast_2d(frames), bias)
    result = estimate_word(decoder_for(code, schedule), code, prior, bias, max_iterations, seed)
    if frames.ndim == 2:
        return Reception(code.message_in(result.bits), result.iterations, result.converged)
    return Reception(
        code.message_in(result.bits[0]), int(result.iterations[0]), bool(result.converged[0])
    )


def bias_for(code: Code, bias: float | None) -> float:
    """The chance that a message bit is 1: `bias`, checked, or for None the code's own.

    Only punctured bits can be biased, so a code that sends its whole message allows only 0.5.
    """
    require_instance("code", code, Code, "draw_code(ensemble, N, seed) or Code.from_checks(H)")
    bias = code.bias if bias is None else require_bias(bias)
    if bias != 0.5 and (code.message_biases(bias) == 0.5).all():
        raise InputError("bias applies only to message bits that are not sent, as in MN codes")
    return bias


def decoder_for(code: Code, schedule: str, threads: int | None = None) -> Decoder:
    """A decoder of the code's distinct checks. It would take a repeated one for fresh evidence."""
    rows = code.anatomy.distinct_checks
    graph = code.graph if isinstance(rows, slice) else code.graph[rows]
    return Decoder(graph, schedule, threads=threads)


def estimate_word(
    decoder: Decoder,
    code: Code,
    prior: NDArray[np.float32],
    bias: float,
    max_iterations: int | None,
    seed: Seed,
    syndromes: NDArray[np.uint8] | None = None,
) -> DecodeResult:
    """Each frame's likeliest word (ξ, t), with its LLRs, iterations and whether all checks hold.

    `decoder` is the `decoder_for` the `code`. `prior` holds the LLRs, frames by bits; nudges, drawn
    from `seed`, and pins are added to it in place. `bias` is the chance that a message bit is 1.
    `syndromes` has a row for each frame, or is None if codewords were sent.
    """
    least, most = _USUAL_ITERATIONS, MOST_ITERATIONS
    if max_iterations is not None:
        least = most = require_integer("max_iterations", max_iterations, 0, MOST_ITERATIONS)
    has_near_mirror = bool(code.anatomy.mirrors_of("near"))
    if has_near_mirror:
        least = 0  # half of all first attempts head for the mirror, and wandering is of no use
    if syndromes is None:
        syndromes = np.zeros((1, code.B.shape[0]), np.uint8)
    add_nudge(code, prior, seed)
    attempts = Attempts(decoder, code, prior, syndromes, least, most)
    if attempts.unsolved().size and max_iterations is None:
        if code.anatomy.can_start(bias):
            _solve_noiseless(attempts)
        retry_with_pins(attempts, bias, seed)
    elif has_near_mirror:
        # A cap that the user states is exceeded only here, where one attempt is the toss of a coin.
        retry_with_pins(attempts, bias, seed, budget=_CAPS_FOR_A_NEAR_MIRROR * most)
    result = attempts.result
    # A sent bit whose belief is a tie stays as it was received.
    failed = (np.flatnonzero(~result.converged), slice(code.anatomy.hidden, None))
    result.bits[failed] |= (result.llr[failed] == 0) & (prior[failed] < 0)
    if code.has_mirror and bias != 0.5:
        # With a whole mirror, bit 0 is reserved to be 0, and a 1 there has ξ read as its
        # complement. In a failed frame the bias is a better guide than that one bit, so clear it.
        result.bits[:, 0] &= result.converged
    return result


def _solve_noiseless(attempts: Attempts) -> None:
    """Finish by elimination the unsolved frames in which every sent bit is certain.

    A finite code may stall even without noise, if its ensemble only just gets started. But the
    checks are then linear equations A·ξ = z + B·t, which need no luck.
    """
    code, result, hidden = attempts.code, attempts.result, attempts.code.anatomy.hidden
    frames = attempts.unsolved()
    frames = frames[np.isinf(attempts.prior[frames, hidden:]).all(axis=1)]
    if not frames.size or (system := code.anatomy.punctured_system) is None:
        return
    words = (attempts.prior[frames] < 0).view(np.uint8)
    right = multiply(code.B, words[:, hidden:]) ^ attempts.syndromes[frames]
    words[:, :hidden] = 0
    words[:, code.anatomy.free_hidden] = system.solve(right, free=right[:, :0])
    # Bits that claim to be certain may be wrong all the same.
    fits = (multiply(code.A, words[:, :hidden]) == right).all(axis=1)
    solved, bits = frames[fits], words[fits]
    result.bits[solved], result.llr[solved] = bits, np.where(bits, -np.inf, np.inf)
    result.converged[solved] = True
