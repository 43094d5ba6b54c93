"""Sum-product decoding without approximations, which the paper calls the TAP approach.

This file checks the arguments and shapes the results. An `Engine` runs one frame through the
compiled kernels, and a `BatchRunner` runs many. `reference.tap_step` is the plain version.
"""

import math
import warnings
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import (
    InputError,
    llr_notes,
    require_bits,
    require_integer,
    require_llr,
    require_not_negative,
    shown,
)
from mncodes.basics.memory import require_memory
from mncodes.basics.notes import warned
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.kernels.lanes import WIDTH
from mncodes.tap.batches import BatchRunner
from mncodes.tap.bethe import log_partition
from mncodes.tap.engine import LARGEST_GRAPH_IN_LANES, SCHEDULES, Engine
from mncodes.tap.kernels.frame_queue import Batch
from mncodes.tap.kernels.progress import deadlines_between
from mncodes.tap.kernels.state import State
from mncodes.tap.settling import Ending, settle

MOST_ITERATIONS = 10**9
"""More than any run needs, and safely within the kernels' integers."""

_MOST_THREADS = 4096

_LAYOUT_BYTES = 50
"""The memory allowed for arranging the graph, for each edge and each check."""


@dataclass(frozen=True)
class DecodeResult:
    """What `Decoder.decode` found, after so many `iterations`.

    For a batch, every field has one leading entry a frame.

    >>> mn.Decoder([[1, 1]]).decode([[3, -1], [-3, 1]]).bits.tolist()
    [[0, 0], [1, 1]]
    """

    bits: NDArray[np.int8]
    """The more likely value of each bit; 0 for a tie."""
    llr: NDArray[np.float32]
    """Each bit's posterior ln P(0)/P(1)."""
    iterations: Any
    converged: Any
    """Whether the bits satisfy every check and none is a tie."""

    def __repr__(self) -> str:
        return f"DecodeResult({summary(self.bits, self.iterations, self.converged)})"


def summary(bits: NDArray, iterations: Any, converged: Any) -> str:
    """A few words for a result's repr. `bits` is one frame, or frames by bits."""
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
    """`threads`, checked; or for None every core, unless NUMBA_NUM_THREADS says otherwise."""
    return (
        numba.config.NUMBA_NUM_THREADS
        if threads is None
        else require_integer("threads", threads, 1, _MOST_THREADS)
    )


def state_memory(bits: int, checks: int, ones: int) -> int:
    """About the bytes that one thread works in, for a matrix of this size with so many `ones`."""
    # One state for a single frame and, if the graph is small enough, one for 16 frames at once.
    frames = 1 + WIDTH if ones <= LARGEST_GRAPH_IN_LANES else 1
    # In float32: a prior and two beliefs for a bit, a sign for a check, a message for an edge.
    each_frame = 12 * bits + 4 * checks + 4 * ones
    # Two more beliefs and a mask of signs for a bit, and room to convert a syndrome.
    once = 10 * bits + 24 * checks
    return frames * each_frame + once


class Decoder:
    """Sum-product on the parity-check matrix `H` (checks by bits, sparse or dense).

    A check with syndrome z tells a bit tanh(u/2) = (−1)^z Π tanh(h/2) over its other bits, and a
    bit tells a check h = llr + Σ u over its other checks. All values are ln P(0)/P(1). A check's
    message saturates near ±80 or, beside larger priors, far above those, up to 1e35.

    In the `schedule` "flooding" all checks speak at once. In "layered" they take turns, which
    reaches the same fixed points in about half the iterations.

    Batches are spread over `threads`, by default every core (or NUMBA_NUM_THREADS). A frame's
    result depends on neither the thread count nor the other frames.

    >>> mn.Decoder([[1, 1, 0], [0, 1, 1]]).decode([2.0, -1.0, 2.0]).bits
    array([0, 0, 0], dtype=int8)
    """

    def __init__(self, H: Any, schedule: str = "flooding", *, threads: int | None = None) -> None:
        if not isinstance(schedule, str) or schedule not in SCHEDULES:
            raise InputError(f"schedule must be flooding or layered, not {shown(schedule)}")
        matrix = as_binary_matrix(H)
        self._checks, self._bits = matrix.shape
        self._state_memory = state_memory(self._bits, self._checks, matrix.nnz)
        require_memory(
            _LAYOUT_BYTES * (matrix.nnz + self._checks) + self._state_memory,
            f"a decoder for {self._bits:,} bits and {matrix.nnz:,} ones",
        )
        self._engine = Engine(matrix, schedule)
        self._batches = BatchRunner(self._engine, thread_count(threads))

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
        Unsigned numbers, and what look like bits, get a warning. `syndrome` has a row for each
        frame. One of either serves all, and the result is a batch if either is.

        `max_iterations` caps each frame. With `early_stop`, a frame ends after the first iteration
        that satisfies every check.

        >>> mn.Decoder([[1, 1, 0], [0, 1, 1]]).decode([3, 3, 3], syndrome=[1, 0]).bits
        array([1, 0, 0], dtype=int8)
        """
        priors = require_llr("llr", llr, self._bits)
        steps = require_integer("max_iterations", max_iterations, 0, MOST_ITERATIONS)
        if not (np.isscalar(early_stop) and early_stop in (True, False)):
            raise InputError(f"early_stop must be True or False, not {shown(early_stop)}")
        # Warn of priors that look like bits. Beside a syndrome, LLRs of only 0 and 1 are plausible.
        warned(llr_notes("llr", priors, of_codeword=syndrome is None))
        if priors.ndim == 1 and syndrome is None:
            return self._decode_one(priors, None, steps, bool(early_stop))
        syndromes = self._syndromes(syndrome, len(priors) if priors.ndim == 2 else None)
        if priors.ndim == 1 and np.ndim(syndrome) == 1:  # type: ignore[arg-type]
            return self._decode_one(priors, syndromes[0], steps, bool(early_stop))
        return self._decode_batch(priors, syndromes, steps, steps, bool(early_stop))

    def _decode_one(
        self, prior: NDArray, syndrome: NDArray | None, steps: int, early_stop: bool
    ) -> DecodeResult:
        """The result of one frame, after at most `steps` iterations."""
        posterior, done, converged = self._engine.decode(prior, syndrome, steps, early_stop)
        return DecodeResult((posterior < 0).view(np.int8), posterior, done, converged)

    def _decode_batch(
        self,
        priors: NDArray,
        syndromes: NDArray,
        least: int,
        most: int,
        early_stop: bool = True,
    ) -> DecodeResult:
        """The results of a batch. One frame's `priors`, or one row of `syndromes`, may serve all.

        A frame has `least` iterations, and up to `most` for as long as it makes progress.
        """
        frames = len(priors) if priors.ndim == 2 else len(syndromes)
        result_bytes = 5 * frames * self._bits  # a float32 and a byte for each bit
        require_memory(
            result_bytes + min(self._batches.threads, frames) * self._state_memory,
            f"decoding {frames:,} frames of {self._bits:,} bits",
        )
        llr = np.empty((frames, self._bits), np.float32)
        with np.errstate(over="ignore"):
            llr[:] = priors
        batch = Batch(
            llr=llr,
            syndrome=syndromes,
            iterations=np.zeros(frames, np.int64),
            converged=np.zeros(frames, np.bool_),
            next_frame=np.zeros(1, np.int64),
            deadlines=deadlines_between(least, most, frames),
            early_stop=early_stop,
        )
        self._batches.decode(batch)  # replaces the priors in `llr` by the posteriors
        return DecodeResult((llr < 0).view(np.int8), llr, batch.iterations, batch.converged)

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
        steps = require_integer("max_iterations", max_iterations, 0, MOST_ITERATIONS)
        tolerance = require_not_negative("tolerance", tolerance)
        patience = require_not_negative("patience", patience)
        done, ending = settle(advance, state, steps, tolerance, patience)
        return FixedPoint(
            llr=self._engine.posterior(state).copy(),
            free_energy=-log_partition(self._engine.layout, state),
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

        # A generator of its own, so that the arguments are checked now and not at the first step.
        def posteriors() -> Iterator[NDArray[np.float32]]:
            while True:
                advance(1)
                yield self._engine.posterior(state).copy()

        return posteriors()

    def _start(
        self, llr: ArrayLike, syndrome: ArrayLike | None, start: ArrayLike | None
    ) -> tuple[State, Callable[[int], int]]:
        """One frame's state, and a function that advances it by so many iterations.

        The arguments are those of `relax`, and are checked here.
        """
        prior = require_llr("llr", llr, self._bits)
        first = None if start is None else require_llr("start", start, self._bits)
        syndromes = self._syndromes(syndrome, None)
        if len(syndromes) != 1 or prior.ndim != 1 or (first is not None and first.ndim != 1):
            raise InputError("only decode takes a batch; give one frame at a time")
        notes = llr_notes("llr", prior, of_codeword=syndrome is None)
        if first is not None:
            notes += llr_notes("start", first, of_codeword=syndrome is None)
        for note in notes:
            warnings.warn(note, stacklevel=3)
        return self._engine.begin(prior, syndromes[0], first)

    def _syndromes(self, syndrome: ArrayLike | None, frames: int | None) -> NDArray[np.uint8]:
        """`syndrome` as checked rows: one, or one for each of `frames` if that number is known."""
        if syndrome is None:
            return np.zeros((1, self._checks), np.uint8)
        rows = np.array(require_bits("syndrome", syndrome, self._checks), order="C", ndmin=2)
        if frames is not None and len(rows) not in (1, frames):
            raise InputError(f"syndrome has {len(rows)} frames, but llr has {frames}")
        return rows


def compile_lanes(schedule: str) -> None:
    """Compile the kernel for batches now, and not once a decoder has done enough work."""
    decoder = Decoder([[1, 1]], schedule, threads=1)
    decoder._batches.stop_deferring_lanes()
    decoder.decode(np.ones((WIDTH, 2)))
