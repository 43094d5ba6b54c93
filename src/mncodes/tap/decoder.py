"""Sum-product decoding without approximations, which the paper calls the TAP approach."""

import math
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import InputError, require_bits, require_integer, require_llr
from mncodes.basics.memory import require_memory
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.kernels.jit import is_ready
from mncodes.kernels.lanes import WIDTH
from mncodes.tap.bethe import log_partition
from mncodes.tap.kernels import layered
from mncodes.tap.kernels import schedule as flooding
from mncodes.tap.kernels.layout import arrange
from mncodes.tap.kernels.locality import along_chains
from mncodes.tap.kernels.schedule import FEWEST_LANES, IDLE, Batch
from mncodes.tap.kernels.sweep import State, allocate
from mncodes.tap.settling import Ending, settle

_MAX_ITERATIONS = 10**9
_LARGEST_GRAPH_IN_LANES = 2_000_000
"""In edges. Beyond it 16 frames overflow the cache, and one at a time is as fast."""

_WORK_BEFORE_COMPILING = 10**9
"""Edges times iterations that a decoder does one by one, before lanes repay their compilation."""

_SCHEDULES: dict[str, Any] = {"flooding": flooding, "layered": layered}


@dataclass(frozen=True)
class DecodeResult:
    """What `Decoder.decode` found, after so many `iterations`.

    For a batch, every field has one leading entry a frame.

    >>> mn.Decoder([[1, 1]]).decode([[3, -1], [-3, 1]]).bits.tolist()
    [[0, 0], [1, 1]]
    """

    bits: NDArray[np.uint8]
    """The more likely value of each bit; 0 for a tie."""
    llr: NDArray[np.float32]
    """Each bit's posterior ln P(0)/P(1)."""
    iterations: Any
    converged: Any
    """Whether the bits satisfy every check and none is a tie."""

    def __repr__(self) -> str:
        return f"DecodeResult({summary(self.bits, self.iterations, self.converged)})"


def summary(bits: NDArray, iterations: Any, converged: Any) -> str:
    if bits.ndim == 1:
        return f"{bits.size} bits, iterations={iterations}, converged={converged}"
    return f"{len(bits)} frames of {bits.shape[1]} bits, {np.sum(converged)} converged"


@dataclass(frozen=True)
class FixedPoint:
    """Where `Decoder.relax` ended: each bit's posterior `llr`, after so many `iterations`.

    >>> mn.Decoder([[1, 1]]).relax([3, -1]).ending
    'rest'
    """

    llr: NDArray[np.float32]
    free_energy: float
    """The Bethe estimate of −ln Z, in nats, for the whole graph."""
    iterations: int
    ending: Ending
    """`rest` at a fixed point. After `stall` or `cap`, the fields describe the last step."""

    def __repr__(self) -> str:
        return (
            f"FixedPoint({self.llr.size} bits, free_energy={self.free_energy:.6g}, "
            f"iterations={self.iterations}, ending={self.ending!r})"
        )


def thread_count(threads: int | None) -> int:
    return (
        numba.config.NUMBA_NUM_THREADS
        if threads is None
        else require_integer("threads", threads, 1)
    )


def state_memory(bits: int, checks: int, ones: int) -> int:
    """The bytes that one thread works in."""
    frames = 1 + WIDTH * (ones <= _LARGEST_GRAPH_IN_LANES)
    return frames * (12 * bits + 4 * checks + 4 * ones) + 10 * bits + 24 * checks


class Decoder:
    """Sum-product on the parity-check matrix `H` (checks by bits, sparse or dense).

    A check with syndrome z tells a bit tanh(u/2) = (−1)^z Π tanh(h/2) over its other bits, and a
    bit tells a check h = llr + Σ u over its other checks. All values are ln P(0)/P(1). A check's
    message saturates near ±80.

    In the `schedule` "flooding" all checks speak at once. In "layered" they take turns, which
    reaches the same fixed points in about half the iterations.

    Batches are spread over `threads`, by default every core (or NUMBA_NUM_THREADS). A frame's
    result depends on neither the thread count nor the other frames.

    >>> mn.Decoder([[1, 1, 0], [0, 1, 1]]).decode([2.0, -1.0, 2.0]).bits
    array([0, 0, 0], dtype=uint8)
    """

    def __init__(self, H: Any, schedule: str = "flooding", *, threads: int | None = None) -> None:
        if not isinstance(schedule, str) or schedule not in _SCHEDULES:
            raise InputError(f"schedule must be flooding or layered, not {schedule!r}")
        self._kernels, self._work_done = _SCHEDULES[schedule], 0
        matrix = as_binary_matrix(H)
        self._checks, self._bits = matrix.shape
        self._state_memory = state_memory(self._bits, self._checks, matrix.nnz)
        require_memory(
            50 * (matrix.nnz + self._checks) + self._state_memory,
            f"a decoder for {self._bits:,} bits and {matrix.nnz:,} ones",
        )
        order = along_chains(matrix) if matrix.nnz > _LARGEST_GRAPH_IN_LANES else None
        self._layout = arrange(matrix, self._kernels is layered, order)
        self._inward: NDArray | slice = slice(None) if order is None else order[1]
        self._outward = slice(self._bits) if order is None else np.argsort(order[1])
        self._threads = thread_count(threads)
        self._plus = np.ones(self._layout.check_row.size, np.float32)
        self._spare_states: list[State] = []

    def decode(
        self,
        llr: ArrayLike,
        syndrome: ArrayLike | None = None,
        max_iterations: int = 50,
        *,
        early_stop: bool = True,
    ) -> DecodeResult:
        """Infer the bits x with H·x = syndrome (mod 2), which is zero by default.

        `llr` holds the priors, with shape (bits,) or (frames, bits); 0 and ±inf are allowed.
        `syndrome` has a row for each frame. One of either serves all. With `early_stop`, a frame
        ends after the first iteration that satisfies every check.

        `max_iterations` caps each frame.

        >>> mn.Decoder([[1, 1, 0], [0, 1, 1]]).decode([3, 3, 3], syndrome=[1, 0]).bits
        array([1, 0, 0], dtype=uint8)
        """
        priors = require_llr("llr", llr, self._bits)
        steps = require_integer("max_iterations", max_iterations, 0, _MAX_ITERATIONS)
        if priors.ndim == 1 and syndrome is None:
            return self._decode_one(priors, None, steps, bool(early_stop))
        syndromes = self._syndromes(syndrome, len(priors) if priors.ndim == 2 else None)
        if priors.ndim == 1 and len(syndromes) == 1:
            return self._decode_one(priors, syndromes[0], steps, bool(early_stop))
        frames = len(priors) if priors.ndim == 2 else len(syndromes)
        require_memory(
            5 * frames * self._bits + min(self._threads, frames) * self._state_memory,
            f"decoding {frames:,} frames of {self._bits:,} bits",
        )
        posterior = np.empty((frames, self._bits), np.float32)
        with np.errstate(over="ignore"):
            posterior[:] = priors
        batch = Batch(
            llr=posterior,
            syndrome=syndromes,
            iterations=np.zeros(frames, np.int64),
            converged=np.zeros(frames, np.bool_),
            next_frame=np.zeros(1, np.int64),
            max_iterations=steps,
            early_stop=bool(early_stop),
        )
        self._decode_batch(batch)
        bits = (posterior < 0).view(np.uint8)
        return DecodeResult(bits, posterior, batch.iterations, batch.converged)

    def _decode_one(
        self, prior: NDArray, syndrome: NDArray | None, steps: int, early_stop: bool
    ) -> DecodeResult:
        state = self._spare_state()
        with np.errstate(over="ignore"):
            self._load(state, prior, syndrome, prior, messages=0)
        done, converged = self._kernels.iterate(self._layout, state, steps, early_stop)
        posterior = state.beliefs[0, self._outward].copy()
        self._spare_states.append(state)
        return DecodeResult((posterior < 0).view(np.uint8), posterior, done, converged)

    def relax(
        self,
        llr: ArrayLike,
        syndrome: ArrayLike | None = None,
        max_iterations: int = 1000,
        *,
        start: ArrayLike | None = None,
        tolerance: float = 1e-3,
        patience: float = math.inf,
    ) -> FixedPoint:
        """Iterate one frame to a fixed point of the TAP equations, and give its free energy.

        `start` holds the LLRs that the bits send first, by default their priors. The beliefs are
        at rest once no LLR moves by more than `tolerance` (relatively, while all are small).
        They have stalled once their total strength sets no high or low for `patience` iterations.

        `llr`, `syndrome` and `max_iterations` are as in `decode`. Two equal bits have two words:

        >>> round(mn.Decoder([[1, 1]]).relax([0, 0]).free_energy, 3)
        -0.693
        """
        state, advance = self._start(llr, syndrome, start)
        steps = require_integer("max_iterations", max_iterations, 0, _MAX_ITERATIONS)
        done, ending = settle(advance, state, steps, tolerance, patience)
        return FixedPoint(
            llr=state.beliefs[0, self._outward].copy(),
            free_energy=-log_partition(self._layout, state),
            iterations=done,
            ending=ending,
        )

    def trajectory(
        self, llr: ArrayLike, syndrome: ArrayLike | None = None, *, start: ArrayLike | None = None
    ) -> Iterator[NDArray[np.float32]]:
        """One frame's posterior LLRs after each iteration, without end.

        `llr`, `syndrome` and `start` are as in `relax`.

        >>> next(mn.Decoder([[1, 1]]).trajectory([3, -1])).round(3)
        array([2., 2.], dtype=float32)
        """
        state, advance = self._start(llr, syndrome, start)
        while True:
            advance(1)
            yield state.beliefs[0, self._outward].copy()

    def _start(
        self, llr: ArrayLike, syndrome: ArrayLike | None, start: ArrayLike | None
    ) -> tuple[State, Callable[[int], int]]:
        """One frame's state, and a function that advances it by so many iterations."""
        prior = require_llr("llr", llr, self._bits)
        first = prior if start is None else require_llr("start", start, self._bits)
        if prior.ndim != 1 or first.ndim != 1:
            raise InputError("only decode takes a batch; give one frame at a time")
        state = allocate(self._layout, 1)
        with np.errstate(over="ignore"):
            self._load(state, prior, self._syndromes(syndrome, 1)[0], first, messages=0)
        holds_start = self._kernels is layered and start is not None

        def advance(steps: int) -> int:
            nonlocal holds_start
            done = 0
            if holds_start:
                # Layered beliefs are never rebuilt, so the start has to be taken out once.
                done = layered.iterate(self._layout, state, 1, False)[0]
                bits = self._layout.edge_bit[: state.messages.size]
                state.beliefs[0] = state.prior + np.bincount(bits, state.messages, state.prior.size)
                holds_start = False
            return done + self._kernels.iterate(self._layout, state, steps - done, False)[0]

        return state, advance

    def _syndromes(self, syndrome: ArrayLike | None, frames: int | None) -> NDArray[np.uint8]:
        if syndrome is None:
            return np.zeros((1, self._checks), np.uint8)
        rows = np.array(require_bits("syndrome", syndrome, self._checks), order="C", ndmin=2)
        if frames is not None and len(rows) not in (1, frames):
            raise InputError(f"syndrome has {len(rows)} frames, but llr has {frames}")
        return rows

    def _decode_batch(self, batch: Batch) -> None:
        frames = len(batch.llr)
        threads = max(1, min(self._threads, frames))
        in_lanes = (
            frames >= FEWEST_LANES * threads
            and batch.max_iterations > 0
            and self._layout.edge_bit.size <= _LARGEST_GRAPH_IN_LANES
            and self._lanes_pay(frames)
        )

        def work(thread: int) -> None:
            state = self._spare_state()
            if in_lanes:
                self._work_in_lanes(batch, state)
            for frame in () if in_lanes else range(thread, frames, threads):
                self._finish_alone(batch, frame, state, batch.llr[frame], messages=0)
            self._spare_states.append(state)

        if threads == 1:
            work(0)
            return
        with ThreadPoolExecutor(threads) as pool:
            list(pool.map(work, range(threads)))

    def _lanes_pay(self, frames: int) -> bool:
        coming = 20 * frames * self._layout.edge_bit.size
        is_long = self._work_done + coming > _WORK_BEFORE_COMPILING
        return is_long or is_ready(self._kernels.decode_in_lanes)

    def _work_in_lanes(self, batch: Batch, single: State) -> None:
        state, lane_frame = allocate(self._layout, WIDTH), np.full(WIDTH, IDLE, np.int64)
        state.signs[:] = np.repeat(self._signs(batch.syndrome[0]), WIDTH)
        current = self._kernels.decode_in_lanes(self._layout, state, batch, lane_frame)
        for lane in np.flatnonzero(lane_frame >= 0):
            frame = lane_frame[lane]
            beliefs = state.beliefs[current, lane::WIDTH][: self._bits]
            messages = state.messages[lane::WIDTH] if batch.iterations[frame] else 0
            self._finish_alone(batch, frame, single, beliefs, messages)

    def _finish_alone(
        self, batch: Batch, frame: int, state: State, beliefs: NDArray, messages: ArrayLike
    ) -> None:
        syndrome = batch.syndrome[frame % len(batch.syndrome)]
        self._load(state, batch.llr[frame], syndrome, beliefs, messages)
        steps = batch.max_iterations - int(batch.iterations[frame])
        done, batch.converged[frame] = self._kernels.iterate(
            self._layout, state, steps, batch.early_stop
        )
        batch.iterations[frame] += done
        # A frame's Python code costs as much as some ten thousand edges.
        self._work_done += done * self._layout.edge_bit.size + 20_000
        batch.llr[frame] = state.beliefs[0, self._outward]

    def _load(
        self,
        state: State,
        prior: NDArray,
        syndrome: NDArray | None,
        beliefs: NDArray,
        messages: ArrayLike,
    ) -> None:
        state.prior[: self._bits] = prior[self._inward]
        state.beliefs[0, : self._bits] = (
            state.prior[: self._bits] if beliefs is prior else beliefs[self._inward]
        )
        state.messages[:] = messages
        state.signs[:] = self._signs(syndrome)

    def _signs(self, syndrome: NDArray | None) -> NDArray:
        if syndrome is None:
            return self._plus
        # Padding has row −1, and so reads the appended 0.
        return 1 - 2 * np.append(syndrome.view(np.int8), np.int8(0))[self._layout.check_row]

    def _spare_state(self) -> State:
        """Work arrays are kept, since making them takes longer than a short frame."""
        try:
            return self._spare_states.pop()
        except IndexError:
            return allocate(self._layout, 1)


def compile_lanes(schedule: str) -> None:
    """Compile the kernel for batches now, and not once a decoder has done enough work."""
    decoder = Decoder([[1, 1]], schedule, threads=1)
    decoder._work_done = _WORK_BEFORE_COMPILING
    decoder.decode(np.ones((WIDTH, 2)))
