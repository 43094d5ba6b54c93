"""Decoding many frames, shared among threads.

Where it pays, each thread decodes WIDTH = 16 frames at once, one in each *lane* of the processor's
vectors, and takes new ones from a common queue. Otherwise, and for the last few, frames go one by
one. The arithmetic is the same either way, so a frame's result does not depend on its route.

A `Batch` has an entry for each frame in `llr` (its priors, which its posterior replaces),
`iterations`, `converged`, `deadlines` and `syndrome`, of which one may also serve all.
"""

from concurrent.futures import ThreadPoolExecutor

import numpy as np
from numpy.typing import ArrayLike, NDArray

from mncodes.kernels.jit import is_ready
from mncodes.kernels.lanes import WIDTH
from mncodes.tap.engine import LARGEST_GRAPH_IN_LANES, Engine
from mncodes.tap.kernels.frame_queue import FEWEST_LANES, IDLE, Batch
from mncodes.tap.kernels.progress import STRIDE, look_for_progress
from mncodes.tap.kernels.state import State, allocate

_WORK_BEFORE_COMPILING = 10**9
"""Edges times iterations that a decoder does one by one, before lanes repay their compilation."""

_TYPICAL_ITERATIONS = 20
"""A guess at what a frame will need, to foresee the work of a batch."""

_WORK_OF_PYTHON = 20_000
"""The Python code around one frame takes as long as so many edges times iterations."""


class BatchRunner:
    """Decodes batches on up to `threads` threads, with the graph and the kernels of `engine`."""

    def __init__(self, engine: Engine, threads: int) -> None:
        self._engine, self.threads = engine, threads
        self._edges = engine.layout.edge_bit.size
        self._work_done = 0  # one frame at a time, in edges times iterations

    def decode(self, batch: Batch) -> None:
        """Decode every frame, and write the results into `batch`."""
        frames = len(batch.llr)
        threads = max(1, min(self.threads, frames))
        in_lanes = (
            frames >= FEWEST_LANES * threads
            and batch.deadlines.latest > 0
            and self._edges <= LARGEST_GRAPH_IN_LANES
            and self._lanes_pay(frames)
        )

        def work(thread: int) -> None:
            single = self._engine.borrow_state()
            if in_lanes:
                self._work_in_lanes(batch, single)
            else:
                for frame in range(thread, frames, threads):
                    self._finish_alone(batch, frame, single, batch.llr[frame], messages=0)
            self._engine.give_back(single)

        if threads == 1:
            work(0)
            return
        with ThreadPoolExecutor(threads) as executor:
            list(executor.map(work, range(threads)))

    def stop_deferring_lanes(self) -> None:
        """Let the next batch use the lanes, even if they have yet to be compiled."""
        self._work_done = _WORK_BEFORE_COMPILING

    def _lanes_pay(self, frames: int) -> bool:
        """Whether the kernel for lanes is compiled, or so many more `frames` make it worth that."""
        coming = _TYPICAL_ITERATIONS * frames * self._edges
        is_long = self._work_done + coming > _WORK_BEFORE_COMPILING
        return is_long or is_ready(self._engine.kernels.decode_in_lanes)

    def _work_in_lanes(self, batch: Batch, single: State) -> None:
        """One thread's share of the batch: 16 frames at a time, and the last few in `single`."""
        engine = self._engine
        # In this state the frames are interleaved, so [lane::WIDTH] picks out one.
        state, lane_frame = allocate(engine.layout, WIDTH), np.full(WIDTH, IDLE, np.int64)
        # The kernel loads a frame's syndrome only if each has its own.
        state.syndrome_signs[:] = np.repeat(engine.syndrome_signs(batch.syndrome[0]), WIDTH)
        # It returns once too few lanes are busy, and leaves their frames' numbers in `lane_frame`.
        # Its result is the row of `state.beliefs` that holds their latest beliefs.
        current_row = engine.kernels.decode_in_lanes(engine.layout, state, batch, lane_frame)
        for lane in np.flatnonzero(lane_frame != IDLE):
            frame = int(lane_frame[lane])
            beliefs = state.beliefs[current_row, lane::WIDTH][: engine.bits]
            # Until a frame's first iteration, its lane holds the messages of the frame before.
            messages = state.messages[lane::WIDTH] if batch.iterations[frame] else 0
            self._finish_alone(batch, frame, single, beliefs, messages)

    def _finish_alone(
        self, batch: Batch, frame: int, state: State, beliefs: NDArray, messages: ArrayLike
    ) -> None:
        """Decode one frame to its end, and write its result into `batch`. `state` is work space.

        It goes on from these `beliefs` and `messages`: for a new frame, its priors and 0.
        """
        engine = self._engine
        syndrome = batch.syndrome[frame % len(batch.syndrome)]
        engine.load(state, batch.llr[frame], syndrome, beliefs, messages)
        deadlines = batch.deadlines
        done = before = int(batch.iterations[frame])
        while True:
            deadline = int(deadlines.iteration[frame])
            steps = deadline - done
            if deadline < deadlines.latest:
                steps = min(steps, STRIDE - done % STRIDE)
            made, converged = engine.kernels.iterate(engine.layout, state, steps, batch.early_stop)
            done += made
            if converged and batch.early_stop:
                break
            if done % STRIDE == 0 and deadline < deadlines.latest:
                look_for_progress(deadlines, frame, done, state.beliefs[0], 0, engine.bits, 1)
            if done >= deadlines.iteration[frame]:
                break
        batch.llr[frame] = engine.posterior(state)
        batch.iterations[frame], batch.converged[frame] = done, converged
        self._work_done += (done - before) * self._edges + _WORK_OF_PYTHON
