"""Error rates of a code, by sending random messages."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from mncodes.basics.errors import require_instance, require_integer
from mncodes.basics.memory import require_memory
from mncodes.basics.notes import warned
from mncodes.basics.threads import in_order
from mncodes.channels import Channel
from mncodes.codes.algebra.gf2 import system_memory
from mncodes.codes.analysis.caveats import bias_notes, why_frames_fail
from mncodes.codes.code import Code
from mncodes.simulation.cosets import WITHOUT_ENCODER, Cosets, for_simulation
from mncodes.simulation.frames import Frames, send_frames
from mncodes.simulation.intervals import mean_interval
from mncodes.tap.decoder import Decoder, state_memory, thread_count
from mncodes.tap.receiver import bias_for

_BITS_A_BATCH = 2_000_000
_FIRST_BATCH = 16


@dataclass(frozen=True)
class ErrorRates:
    """What `simulate` counted. `_low` and `_high` bound each rate's 95% confidence interval.

    >>> rates = mn.simulate(mn.Code.from_checks([[1, 1]]), mn.Erasure(0), frames=100)
    >>> rates.frame_errors, round(rates.frame_error_rate_high, 3)
    (0, 0.036)
    """

    frames: int
    frame_errors: int
    frame_error_rate: float
    frame_error_rate_low: float
    frame_error_rate_high: float
    bit_errors: int
    bit_error_rate: float
    bit_error_rate_low: float
    bit_error_rate_high: float
    mean_iterations: float
    noise: float | None = None
    message_frame_errors: int | None = None
    """These count the message bits alone. For an MN code they repeat the fields above."""
    message_frame_error_rate: float | None = None
    message_frame_error_rate_low: float | None = None
    message_frame_error_rate_high: float | None = None
    message_bit_errors: int | None = None
    message_bit_error_rate: float | None = None
    message_bit_error_rate_low: float | None = None
    message_bit_error_rate_high: float | None = None
    notes: tuple[str, ...] = ()
    """Why frames of this code may fail below its threshold. Each is also issued as a warning."""

    def __repr__(self) -> str:
        return (
            f"ErrorRates(noise={self.noise}, {self.frame_errors} errors in {self.frames} frames, "
            f"bit_error_rate={self.bit_error_rate:.3g})"
        )

    def counts(self) -> dict[str, Any]:
        """For a table of an MN code that has its own column for the noise."""
        left_out = ("noise", "message_", "notes")
        return {name: value for name, value in vars(self).items() if not name.startswith(left_out)}


@dataclass
class Tally:
    frames: int = 0
    frame_errors: int = 0
    bit_errors: int = 0
    squared_bit_errors: float = 0
    iterations: int = 0

    def add(self, frames: Frames) -> None:
        wrong_bits = frames.wrong_bits
        self.frames += wrong_bits.size
        self.frame_errors += int(np.count_nonzero(wrong_bits))
        self.bit_errors += int(wrong_bits.sum())
        self.squared_bit_errors += float((wrong_bits.astype(float) ** 2).sum())
        self.iterations += int(frames.iterations.sum())

    def rates(self, bits: int) -> ErrorRates:
        frames, failed = self.frames, self.frame_errors
        # Bit errors come in bursts, so the independent values are the frames' shares of them.
        shares, squared_shares = self.bit_errors / bits, self.squared_bit_errors / bits**2
        return ErrorRates(
            frames,
            failed,
            failed / frames,
            *mean_interval(frames, failed, failed),
            self.bit_errors,
            self.bit_errors / (frames * bits),
            *mean_interval(frames, shares, squared_shares),
            self.iterations / frames,
        )


def require_room_to_simulate(bits: int, checks: int, ones: int, threads: int | None) -> None:
    """For a code of this size: its encoder, its decoder, and a batch in each thread."""
    batch = 30 * max(bits, _BITS_A_BATCH) + state_memory(bits, checks, ones)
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
    max_iterations: int = 1000,
    bias: float | None = None,
    seed: int = 0,
    threads: int | None = None,
    progress: Callable[[int, int], Any] | None = None,
    schedule: str = "flooding",
) -> ErrorRates:
    """Encode random messages with `code`, send them through `channel`, and decode them.

    It ends after `frames`, or once `max_frame_errors` have failed. A stop at k errors makes both
    rates too high on average, by a factor of up to k/(k − 1); the intervals still hold. Errors are
    counted in the message of an MN code, and in every bit of any other; the `message_` fields
    count the message alone. An undecided bit is an error. A code that is too long to encode quickly
    is simulated without its encoder, and a note says so.

    `max_iterations`, `bias` and `schedule` are as in `receive`. The result depends on `seed`, but
    not on the number of `threads`. `progress` is told the frames and frame errors so far.

    >>> code = mn.draw_code(mn.Ensemble.regular(2, 4, 2), N=500, seed=0)
    >>> mn.simulate(code, mn.BinarySymmetric(0.2), frames=5).frame_error_rate
    1.0
    """
    frames = require_integer("frames", frames, 1)
    seed = require_integer("seed", seed, 0)
    wanted = (
        frames
        if max_frame_errors is None
        else require_integer("max_frame_errors", max_frame_errors, 1)
    )
    require_instance("channel", channel, Channel, "BinarySymmetric(p)")
    require_instance("code", code, Code, "draw_code(ensemble, N, seed) or Code.from_checks(H)")
    require_room_to_simulate(code.graph.shape[1], code.graph.shape[0], code.graph.nnz, threads)
    if code.systematic and (code.bias if bias is None else bias) != 0.5:
        code = replace(code, systematic=False)  # a bias needs the message in the punctured bits
    source_bias = bias_for(code, bias)
    code = for_simulation(code, source_bias)
    decoder, workers = Decoder(code.graph, schedule, threads=1), thread_count(threads)

    def run(first: int, size: int) -> Frames:
        task = (channel.name, float(channel.noise), first)
        return send_frames(code, channel, size, max_iterations, seed, task, source_bias, decoder)

    if not isinstance(code, Cosets):
        code.encode(np.zeros(code.message_bits))  # factorises B once, before the threads need it
    tally, of_message = Tally(), Tally()
    for batch in in_order(run, _batches(frames, code.graph.shape[1]), workers):
        last = np.searchsorted(np.cumsum(batch.wrong_bits > 0), wanted - tally.frame_errors)
        kept = Frames(*(counts[: last + 1] for counts in batch))
        tally.add(kept)
        of_message.add(kept._replace(wrong_bits=kept.wrong_message_bits))
        if progress:
            progress(tally.frames, tally.frame_errors)
        if tally.frame_errors == wanted:
            break
    notes = why_frames_fail(code, source_bias) if tally.frame_errors else []
    notes += [WITHOUT_ENCODER] * isinstance(code, Cosets)
    message_rates = of_message.rates(max(code.message_bits, 1)).counts()
    return replace(
        tally.rates(max(code.anatomy.scored.size, 1)),
        noise=channel.noise,
        notes=warned(bias_notes(code, source_bias) + notes),
        **{f"message_{name}": value for name, value in message_rates.items() if "error" in name},
    )


def _batches(frames: int, bits: int) -> Iterator[tuple[int, int]]:
    """Each batch's first frame and size. Sizes grow, so that an early stop wastes little."""
    first, largest = 0, max(1, _BITS_A_BATCH // bits)
    while first < frames:
        size = min(max(_FIRST_BATCH, first // 2), largest, frames - first)
        yield first, size
        first += size
