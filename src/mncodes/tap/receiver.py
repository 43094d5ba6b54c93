"""From a received word back to the message."""

from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import InputError, require_instance, require_llr
from mncodes.basics.scoring import FAINT, NUDGE
from mncodes.basics.seeding import Seed, generator
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.code import Code
from mncodes.codes.transmission import priors
from mncodes.ensemble import require_bias
from mncodes.ensemble.anatomy import Bits
from mncodes.tap.decoder import Decoder, DecodeResult, summary

_FEW = 100

_HINT = 0.1
"""An LLR that is too weak to move a bit, but on all bits of a mirror outweighs any faint start."""


@dataclass(frozen=True)
class Reception:
    """What `receive` found: the `message`, the `iterations` made, and whether every check holds.

    For a batch, every field has one leading entry a frame.

    >>> mn.receive(mn.Code.from_checks([[1, 1]]), [0, 0]).converged
    False
    """

    message: NDArray[np.uint8]
    iterations: Any
    converged: Any

    def __repr__(self) -> str:
        return f"Reception({summary(self.message, self.iterations, self.converged)})"


def nudge(size: int, rng: np.random.Generator) -> NDArray[np.float32]:
    """LLRs of almost zero magnetisation, with signs that know nothing of the message."""
    llr = rng.choice(np.array([-2 * NUDGE, 2 * NUDGE], np.float32), size)
    # A few of equal size would often cancel exactly.
    return llr * rng.uniform(1, 2, size).astype(np.float32) if size < _FEW else llr


def receive(
    code: Code,
    llr: ArrayLike,
    *,
    bias: float | None = None,
    max_iterations: int = 1000,
    seed: Seed = 0,
    schedule: str = "flooding",
) -> Reception:
    """Decode the channel's output `llr`, ln P(0)/P(1) of each sent bit, for a frame or a batch.

    `bias` is the chance that a message bit is 1, by default that of the `code`'s ensemble.
    `max_iterations` caps each frame. `seed` only picks the signs of the start. `schedule` is
    as in `Decoder`.

    >>> mn.receive(mn.Code.from_checks([[1, 1, 0], [0, 1, 1]]), [-2.0, 1.0, -2.0]).message
    array([1], dtype=uint8)
    """
    bias = bias_for(code, bias)
    frames = require_llr("llr", llr, code.codeword_bits)
    prior = priors(code, np.atleast_2d(frames), bias)
    result = estimate_word(Decoder(code.graph, schedule), code, prior, bias, max_iterations, seed)
    if frames.ndim == 2:
        return Reception(code.message_in(result.bits), result.iterations, result.converged)
    return Reception(
        code.message_in(result.bits[0]), int(result.iterations[0]), bool(result.converged[0])
    )


def bias_for(code: Code, bias: float | None) -> float:
    require_instance("code", code, Code, "draw_code(ensemble, N, seed) or Code.from_checks(H)")
    bias = code.bias if bias is None else require_bias(bias)
    if bias != 0.5 and (code.message_biases(bias) == 0.5).all():
        raise InputError("bias applies only to message bits that are not sent, as in MN codes")
    return bias


def estimate_word(
    decoder: Decoder,
    code: Code,
    prior: NDArray[np.float32],
    bias: float,
    max_iterations: int,
    seed: Seed,
    syndromes: NDArray[np.uint8] | None = None,
) -> DecodeResult:
    """A batch's likeliest (ξ, t). The `syndromes` are zero for codewords."""
    anatomy = code.anatomy
    if anatomy.unstarted.size:
        guesses = np.zeros(anatomy.hidden, np.float32)
        guesses[anatomy.unstarted] = nudge(anatomy.unstarted.size, generator(seed, "start"))
        guesses[anatomy.never_guessed] = 0
        prior[:, : anatomy.hidden] += guesses
    result = decoder.decode(prior, syndromes, max_iterations)
    for frame in np.flatnonzero(~result.converged).tolist():
        syndrome = np.zeros(code.B.shape[0], np.uint8) if syndromes is None else syndromes[frame]
        for mirror in anatomy.mirrors_of("near"):
            _retry(decoder, code, prior[frame], syndrome, result, frame, mirror, max_iterations)
        # A tie stays as it was received.
        sent = (frame, slice(anatomy.hidden, None))
        result.bits[sent] |= (result.llr[sent] == 0) & (prior[sent] < 0)
    if code.has_mirror and bias != 0.5:
        # In a failed frame the prior tells the mirrors apart better than one doubtful bit.
        result.bits[:, 0] &= result.converged
    return result


def opposite_hint(
    decoder: Decoder, start: NDArray, syndrome: NDArray, mirror: Bits, max_iterations: int
) -> NDArray[np.float32]:
    """LLRs that point away from where this start heads; zero if it never gets going.

    The direction is read early, since a decoder that met a near mirror ends in disorder.
    """
    hint, heard, enough = np.zeros(start.size, np.float32), np.zeros(mirror.size), None
    for llr in islice(decoder.trajectory(start, syndrome), max_iterations):
        heard = llr[mirror] - start[mirror]
        # The first messages only echo the priors. A direction shows once they have grown tenfold.
        enough = enough or np.clip(10 * np.abs(heard).mean(), _HINT, 1)
        if np.abs(heard).mean() > enough:
            break
    hint[mirror] = -_HINT * np.sign(heard) * (np.abs(heard) > FAINT)
    return hint


def _retry(
    decoder: Decoder,
    code: Code,
    prior: NDArray[np.float32],
    syndrome: NDArray[np.uint8],
    result: DecodeResult,
    frame: int,
    mirror: Bits,
    max_iterations: int,
) -> None:
    """Decode a failed frame in the opposite direction, and keep what violates fewer checks."""
    if result.converged[frame]:
        return
    hint = opposite_hint(decoder, prior, syndrome, mirror, max_iterations)
    if not hint.any():
        return
    again = decoder.decode(prior + hint, syndrome, max_iterations)
    result.iterations[frame] += again.iterations
    before, after = (
        np.count_nonzero(multiply(code.graph, bits) != syndrome)
        for bits in (result.bits[frame], again.bits)
    )
    if after < before:
        result.bits[frame], result.llr[frame] = again.bits, again.llr
        result.converged[frame] = again.converged
        prior += hint  # the next mirror's retry builds on this one
