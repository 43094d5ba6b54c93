"""Error rates of a code, by sending random messages."""

from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv

from mncodes.channels import Channel
from mncodes.codes.code import Code
from mncodes.errors import require_instance, require_integer
from mncodes.seeding import stream
from mncodes.tap.decoder import Decoder, thread_count
from mncodes.tap.receiver import bias_for, estimate_word

_BITS_A_BATCH = 2_000_000
_FIRST_BATCH = 16


@dataclass(frozen=True)
class ErrorRates:
    """Counts, and rates with 95% confidence intervals."""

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


@dataclass
class Tally:
    frames: int = 0
    frame_errors: int = 0
    bit_errors: int = 0
    squared_bit_errors: float = 0
    iterations: int = 0

    def add(self, wrong_bits: NDArray, iterations: NDArray) -> None:
        self.frames += wrong_bits.size
        self.frame_errors += int(np.count_nonzero(wrong_bits))
        self.bit_errors += int(wrong_bits.sum())
        self.squared_bit_errors += float((wrong_bits.astype(float) ** 2).sum())
        self.iterations += int(iterations.sum())

    def rates(self, bits: int) -> ErrorRates:
        frames, bit_rate = self.frames, self.bit_errors / (self.frames * bits)
        # Bit errors come in bursts, so count only as many independent bits as the spread shows.
        variance = self.squared_bit_errors / (frames * bits**2) - bit_rate**2
        independent = frames * (
            min(bit_rate * (1 - bit_rate) / variance, bits) if variance > 0 else 1
        )
        return ErrorRates(
            frames,
            self.frame_errors,
            *proportion(self.frame_errors, frames),
            self.bit_errors,
            bit_rate,
            *proportion(bit_rate * independent, independent)[1:],
            self.iterations / frames,
        )


def proportion(hits: float, trials: float) -> tuple[float, float, float]:
    """A rate and its Clopper-Pearson interval."""
    low = betaincinv(hits, trials - hits + 1, 0.025) if hits > 0 else 0
    high = betaincinv(hits + 1, trials - hits, 0.975) if hits < trials else 1
    return hits / trials, float(low), float(high)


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
) -> ErrorRates:
    """Encode, send and decode up to `frames` random messages, or until `max_frame_errors` fail.

    Errors are counted in the message of an MN code, and in every bit of an ordinary code. An
    undecided bit is an error. `progress` is told the frames and frame errors so far.
    """
    frames = require_integer("frames", frames, 1)
    seed = require_integer("seed", seed, 0)
    wanted = (
        frames
        if max_frame_errors is None
        else require_integer("max_frame_errors", max_frame_errors, 1)
    )
    require_instance("channel", channel, Channel, "BinarySymmetric(p)")
    source_bias, is_mn = bias_for(code, bias), code.A.shape[1] > 0
    decoder, workers = Decoder(code.H, threads=1), thread_count(threads)
    bits = code.message_bits if is_mn else code.codeword_bits

    def run(first: int, size: int) -> tuple[NDArray, NDArray]:
        # Streams of their own, so that a frame does not depend on how many follow it.
        source, noise = (
            stream(seed, use, channel.name, float(channel.noise), first)
            for use in ("source", "noise")
        )
        messages = (source.random((size, code.message_bits), np.float32) < source_bias).view(
            np.uint8
        )
        codewords = code.encode(messages)
        llr = channel.transmit(codewords, noise)
        word, undecided, result = estimate_word(
            decoder, code, llr, source_bias, max_iterations, seed
        )
        if is_mn:
            wrong = (code.message_in(word) != messages) | undecided[
                :, int(code.has_mirror) : code.A.shape[1]
            ]
        else:
            wrong = (word != codewords) | undecided
        return np.count_nonzero(wrong, axis=1), result.iterations

    code.encode(np.zeros(code.message_bits))  # factorises B once, before the threads need it
    tally = Tally()
    for wrong_bits, iterations in _in_order(run, _batches(frames, code.H.shape[1]), workers):
        last = np.searchsorted(np.cumsum(wrong_bits > 0), wanted - tally.frame_errors)
        tally.add(wrong_bits[: last + 1], iterations[: last + 1])
        if progress:
            progress(tally.frames, tally.frame_errors)
        if tally.frame_errors == wanted:
            break
    return tally.rates(bits)


def _batches(frames: int, bits: int) -> Iterator[tuple[int, int]]:
    """Each batch's first frame and size. Sizes grow, so that an early stop wastes little."""
    first, largest = 0, max(1, _BITS_A_BATCH // bits)
    while first < frames:
        size = min(max(_FIRST_BATCH, first // 2), largest, frames - first)
        yield first, size
        first += size


def _in_order(run: Callable[..., Any], tasks: Iterator[tuple], workers: int) -> Iterator[Any]:
    """Results in the order of the tasks, with only a few in flight at a time."""
    pool = ThreadPoolExecutor(workers)
    pending: deque[Future] = deque()
    try:
        for task in tasks:
            pending.append(pool.submit(run, *task))
            if len(pending) > workers:
                yield pending.popleft().result()
        while pending:
            yield pending.popleft().result()
    finally:
        pool.shutdown(cancel_futures=True)
