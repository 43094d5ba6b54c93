"""From a received word back to the message.

The decoder infers the word (ξ, t): the punctured bits, and then the sent ones. Punctured bits of
which the checks would say nothing get a nudge. If a frame fails and the code has a near mirror,
the decoder may have headed for the complement, and so tries again from the opposite direction.
If erasures have instead wiped out the few rows that start those bits, it first nudges them too.
"""

from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import InputError, llr_notes, require_instance, require_llr
from mncodes.basics.notes import warned
from mncodes.basics.scoring import FAINT, NUDGE
from mncodes.basics.seeding import Seed, generator
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.analysis.mirrors import far_sides
from mncodes.codes.code import Code
from mncodes.codes.transmission import priors
from mncodes.ensemble import require_bias
from mncodes.ensemble.anatomy import Bits
from mncodes.tap.decoder import Decoder, DecodeResult, summary

_FEW = 100
"""Among fewer bits than this, nudges of equal size would often cancel exactly."""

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
    """`size` LLRs of magnetisation near ±NUDGE (the paper's 1e-12), with random signs."""
    llr = rng.choice(np.array([-2 * NUDGE, 2 * NUDGE], np.float32), size)
    if size < _FEW:
        llr *= rng.uniform(1, 2, size).astype(np.float32)
    return llr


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
    as in `Decoder`. Unsigned numbers in `llr`, and what look like bits, get a warning.

    >>> mn.receive(mn.Code.from_checks([[1, 1, 0], [0, 1, 1]]), [-2.0, 1.0, -2.0]).message
    array([1], dtype=uint8)
    """
    bias = bias_for(code, bias)
    frames = require_llr("llr", llr, code.codeword_bits)
    warned(llr_notes("llr", frames, of_codeword=True))
    # The LLRs of (ξ, t): from the bias for the punctured bits, and from the channel for the rest.
    prior = priors(code, np.atleast_2d(frames), bias)
    result = estimate_word(Decoder(code.graph, schedule), code, prior, bias, max_iterations, seed)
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


def estimate_word(
    decoder: Decoder,
    code: Code,
    prior: NDArray[np.float32],
    bias: float,
    max_iterations: int,
    seed: Seed,
    syndromes: NDArray[np.uint8] | None = None,
) -> DecodeResult:
    """Each frame's likeliest word (ξ, t), with its LLRs, iterations and whether all checks hold.

    `decoder` is for the `code`'s graph. `prior` holds the LLRs, frames by bits; nudges, drawn from
    `seed`, and hints are added to it in place. `bias` is the chance that a message bit is 1.
    `syndromes` has a row for each frame, or is None if codewords were sent.
    """
    anatomy = code.anatomy
    _nudge_unstarted(code, prior, seed)
    # Spelt out, or the decoder might take the punctured bits' priors of 0 for bits, and warn.
    zeros = np.zeros(code.B.shape[0], np.uint8)
    result = decoder.decode(prior, zeros if syndromes is None else syndromes, max_iterations)
    for frame in np.flatnonzero(~result.converged).tolist():
        syndrome = zeros if syndromes is None else syndromes[frame]
        for mirror in anatomy.mirrors_of("near"):
            if not result.converged[frame]:
                start = prior[frame] + _nudge_if_blank(code, result.llr[frame], mirror, seed)
                if (start != prior[frame]).any():
                    _retry(decoder, code, prior, start, syndrome, result, frame, max_iterations)
            if not result.converged[frame]:
                hint = opposite_hint(decoder, start, syndrome, mirror, max_iterations)
                if hint.any():
                    start += hint
                    _retry(decoder, code, prior, start, syndrome, result, frame, max_iterations)
        # A sent bit whose belief is a tie stays as it was received.
        sent = (frame, slice(anatomy.hidden, None))
        result.bits[sent] |= (result.llr[sent] == 0) & (prior[sent] < 0)
    if code.has_mirror and bias != 0.5:
        # With a whole mirror, bit 0 is reserved to be 0, and a 1 there has ξ read as its
        # complement. In a failed frame the bias is a better guide than that one bit, so clear it.
        result.bits[:, 0] &= result.converged
    return result


def _nudge_unstarted(code: Code, prior: NDArray[np.float32], seed: Seed) -> None:
    """Add one nudge to every frame of `prior`, in place, on the bits that need it.

    Those are the `unstarted` punctured bits, of which no check says anything until some are
    guessed. The `never_guessed` among them must start at exactly 0, and follow the others.
    """
    anatomy = code.anatomy
    if anatomy.unstarted.size:
        guesses = np.zeros(anatomy.hidden, np.float32)
        guesses[anatomy.unstarted] = nudge(anatomy.unstarted.size, generator(seed, "start"))
        guesses[anatomy.never_guessed] = 0
        prior[:, : anatomy.hidden] += guesses


def opposite_hint(
    decoder: Decoder, start: NDArray, syndrome: NDArray, mirror: Bits, max_iterations: int
) -> NDArray[np.float32]:
    """An LLR for each bit, to add to `start` so that the decoder heads the opposite way.

    `start` holds one frame's LLRs, and `mirror` the numbers of a near mirror's bits. The hint is
    ±_HINT on those, and 0 elsewhere and wherever the messages stay FAINT, as of a mere nudge.
    The direction is read early, since a decoder that met a near mirror ends in disorder.
    """
    hint = np.zeros(start.size, np.float32)
    heard = np.zeros(mirror.size)  # the sum of the messages to each bit of the mirror
    enough = None
    for llr in islice(decoder.trajectory(start, syndrome), max_iterations):
        heard = llr[mirror] - start[mirror]
        strength = np.abs(heard).mean()
        if enough is None:
            # The first messages only echo the priors. A direction shows once they have grown
            # tenfold and outweigh a hint, and at the latest at an LLR of 1.
            enough = np.clip(10 * strength, _HINT, 1)
        if strength > enough:
            break
    hint[mirror] = -_HINT * np.sign(heard) * (np.abs(heard) > FAINT)
    return hint


def _nudge_if_blank(code: Code, llr: NDArray, mirror: Bits, seed: Seed) -> NDArray[np.float32]:
    """An LLR for each bit: a nudge on the `mirror`'s blank bits if those are most, and else 0.

    `llr` is what a failed frame ended with. A bit is blank if that is exactly 0. A mirror that is
    wholly `unstarted` has had its nudge already.
    """
    guesses = np.zeros(llr.size, np.float32)
    blank = mirror[llr[mirror] == 0]
    if blank.size > mirror.size / 2 and not np.isin(mirror, code.anatomy.unstarted).all():
        guesses[blank] = nudge(blank.size, generator(seed, "start"))
        # Where rows with two of these bits always join one side to another, flooding would carry
        # two separate guesses for ever. So one side, the far one, gets none.
        guesses[far_sides(code.A, blank)] = 0
    return guesses


def _retry(
    decoder: Decoder,
    code: Code,
    prior: NDArray[np.float32],
    start: NDArray[np.float32],
    syndrome: NDArray[np.uint8],
    result: DecodeResult,
    frame: int,
    max_iterations: int,
) -> None:
    """Decode a failed `frame` again, from the LLRs `start`.

    `syndrome` is that frame's, and `prior` and `result` are the whole batch's. The iterations are
    added to `result`. If fewer checks are now violated, the new estimate replaces the old there,
    and `start` replaces the frame's `prior`.
    """
    again = decoder.decode(start, syndrome, max_iterations)
    result.iterations[frame] += again.iterations
    before, after = (
        np.count_nonzero(multiply(code.graph, bits) != syndrome)  # H·x (mod 2) against z
        for bits in (result.bits[frame], again.bits)
    )
    if after < before:
        result.bits[frame], result.llr[frame] = again.bits, again.llr
        result.converged[frame] = again.converged
        prior[frame] = start  # the next mirror's retry builds on this one
