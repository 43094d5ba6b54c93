"""Error rates of a code, by sending random messages."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np

from mncodes.basics.errors import require_instance, require_integer
from mncodes.basics.memory import require_memory
from mncodes.basics.notes import warned
from mncodes.basics.seeding import require_seed
from mncodes.channels import Channel
from mncodes.codes.algebra.gf2 import system_memory
from mncodes.codes.analysis.caveats import bias_notes, mirror_notes, why_frames_fail
from mncodes.codes.code import Code
from mncodes.simulation.cosets import WITHOUT_ENCODER, Cosets
from mncodes.simulation.counting import BITS_A_BATCH, Tally, count_errors, growing_batches
from mncodes.simulation.error_rates import ErrorRates, rates_of
from mncodes.simulation.frames import Frames, Simulator
from mncodes.tap.decoder import state_memory, thread_count

_MAX_FRAMES = 10**18
"""Within a 64-bit count."""

_LIGHT_CODEWORDS = (
    "most failed frames end on another codeword, so this random draw has light codewords. The "
    "construction peg (--construction peg) grows a code with fewer"
)


def require_room_to_simulate(bits: int, checks: int, ones: int, threads: int | None) -> None:
    """Raise an `InputError` unless the encoder, the decoder and each thread's batch fit."""
    batch = 30 * max(bits, BITS_A_BATCH) + state_memory(bits, checks, ones)
    require_memory(
        system_memory(checks, bits, ones) + 10 * ones + thread_count(threads) * batch,
        f"simulating a code of {bits:,} bits and {ones:,} ones",
    )


def simulate(
    code: Code,
    channel: Channel,
    *,
    frames: int = 100,
    max_frame_errors: int | None = None,
    max_iterations: int | None = None,
    bias: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[int, int], Any] | None = None,
    schedule: str = "flooding",
    field_scale: float = 1,
) -> ErrorRates:
    """Encode random messages with `code`, send them through `channel`, and decode them.

    It ends after `frames`, or once `max_frame_errors` have failed. A stop at k errors makes both
    rates too high on average, by a factor of up to k/(k − 1); the intervals still hold. Errors are
    counted in the message of an MN code, and in every bit of any other; the `message_` fields
    count the message alone. A bit is wrong if `receive` delivers it so or, on erasures, leaves it
    unknown. A code that is too long to encode quickly is simulated without its encoder, and a note
    says so.

    `max_iterations`, `bias` and `schedule` are as in `receive`. But a biased message always goes
    into the punctured bits, even if the code is systematic. The result depends on `seed`, but not
    on the number of `threads`. `progress` is told the frames and frame errors so far.

    The decoder takes each of the channel's LLRs `field_scale` times: any value but 1 is a wrong
    prior, except on erasures.

    >>> code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), N=500, seed=0)
    >>> mn.simulate(code, mn.BinarySymmetric(0.2), frames=5).frame_error_rate
    1.0
    """
    frames = require_integer("frames", frames, 1, _MAX_FRAMES)
    seed = require_seed(seed)
    if max_frame_errors is not None:
        max_frame_errors = require_integer("max_frame_errors", max_frame_errors, 1, _MAX_FRAMES)
    require_instance("channel", channel, Channel, "BinarySymmetric(p)")
    require_instance("code", code, Code, "draw_code(ensemble, N, seed) or Code.from_checks(H)")
    require_room_to_simulate(code.graph.shape[1], code.graph.shape[0], code.graph.nnz, threads)
    scale = channel.effective_scale(field_scale)
    simulator = Simulator(code, seed, max_iterations, schedule, bias, scale)

    def report(_: Frames, tally: Tally) -> None:
        if progress:
            progress(tally.frames, tally.frame_errors)

    tally = count_errors(
        growing_batches(simulator, channel, range(frames)),
        max_frame_errors=max_frame_errors,
        threads=thread_count(threads),
        after_batch=report,
    )
    rates = explained(tally, simulator.code, channel, simulator.bias)
    return replace(rates, notes=warned(rates.notes))


def explained(tally: Tally, code: Code, channel: Channel, bias: float) -> ErrorRates:
    """The tally's rates with their notes. The `code` is one that was `ready_to_send`."""
    rates, notes = rates_of(tally, code), bias_notes(code, bias)
    if tally.frame_errors:
        notes += why_frames_fail(code, bias)
    is_mostly_undetected = 2 * (rates.undetected_errors or 0) > tally.frame_errors
    if is_mostly_undetected and _growth_may_help(code, bias):
        notes.append(_LIGHT_CODEWORDS)
    if isinstance(code, Cosets):
        notes.append(WITHOUT_ENCODER)
    return replace(rates, noise=channel.noise, notes=tuple(notes))


def _growth_may_help(code: Code, bias: float) -> bool:
    """Whether the code's wrong codewords may be the fault of a random draw, not of its ensemble."""
    if code.construction != "random":
        return False
    # A partial mirror is a wrong codeword too, but has its own note.
    if mirror_notes(code, bias):
        return False
    # A message bit whose rows all have L = 1 makes a light codeword, wherever those rows lie.
    if code.anatomy.is_mn and not code.anatomy.can_be_exact:
        return False
    # If no bit joins two checks, all draws are the same code.
    if np.bincount(code.graph.indices).max(initial=0) <= 1:
        return False
    # Without redundancy, every received word is a codeword.
    return bias != 0.5 or code.message_bits + code.anatomy.reserved < code.codeword_bits
