"""One frame, into the compiled kernels and out again.

The kernels order the checks in their own way, and renumber the bits of a long code. Priors,
beliefs and syndromes are taken and returned in the order of the caller's matrix. A `State` is in
the kernels' order, and so are the messages that `load` takes from another state.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from mncodes.tap.kernels import flooding, layered
from mncodes.tap.kernels.large_llrs import ceiling_of
from mncodes.tap.kernels.layout import arrange
from mncodes.tap.kernels.locality import along_chains
from mncodes.tap.kernels.state import State, allocate

LARGEST_GRAPH_IN_LANES = 2_000_000
"""In edges. Beyond it 16 frames overflow the cache, and one at a time is as fast."""

SCHEDULES: dict[str, Any] = {"flooding": flooding, "layered": layered}
"""Each schedule's module of kernels. Its `iterate(layout, state, steps, early_stop)` advances one
frame in place, and returns the iterations made and whether every check holds."""


class Engine:
    """A parity-check `matrix` (checks by bits), laid out for the kernels of one `schedule`."""

    def __init__(self, matrix: scipy.sparse.csr_array, schedule: str) -> None:
        self._schedule, self.bits = schedule, matrix.shape[1]
        # A long code is renumbered so that its bits are read in sequence, if it has such an order.
        order = along_chains(matrix) if matrix.nnz > LARGEST_GRAPH_IN_LANES else None
        # `keep_apart` avoids shared bits among the checks that are updated together.
        self.layout = arrange(matrix, keep_apart=self.kernels is layered, order=order)
        # Indices that take an array of bits to the kernels' order, and back. A state's arrays end
        # with spare bits, which serve as padding and are left out on the way back.
        self._inward: NDArray | slice = slice(None)
        self._outward: NDArray | slice = slice(self.bits)
        if order is not None:
            _, bit_order = order
            self._inward, self._outward = bit_order, np.argsort(bit_order)
        self._all_even = np.ones(self.layout.check_row.size, np.float32)
        self._spare_states: list[State] = []

    def __getstate__(self) -> dict[str, Any]:
        # A copy of a work array would not start on a cache line.
        return vars(self) | {"_spare_states": []}

    @property
    def kernels(self) -> Any:
        return SCHEDULES[self._schedule]

    def decode(
        self, prior: NDArray, syndrome: NDArray | None, steps: int, early_stop: bool
    ) -> tuple[NDArray[np.float32], int, bool]:
        """One frame's posterior LLRs, the iterations made, and whether every check holds.

        It makes `steps` iterations or, with `early_stop`, ends as soon as every check holds.
        """
        state = self.borrow_state()
        with np.errstate(over="ignore"):
            self.load(state, prior, syndrome, prior, messages=0)
        done, converged = self.kernels.iterate(self.layout, state, steps, early_stop)
        posterior = self.posterior(state).copy()
        self.give_back(state)
        return posterior, done, converged

    def begin(
        self, prior: NDArray, syndrome: NDArray, start: NDArray | None
    ) -> tuple[State, Callable[[int], int]]:
        """A new state for one frame, and a function that makes so many iterations on it.

        That function returns how many it made. `start` holds the LLRs that the bits send first,
        if these are not their priors.
        """
        state = allocate(self.layout, frames=1)
        with np.errstate(over="ignore"):
            self.load(state, prior, syndrome, prior if start is None else start, messages=0)
        # Flooding rebuilds the beliefs from the priors in every iteration. The layered schedule
        # only adds changes to them, so the start has to be taken out after the first.
        must_remove_start = self.kernels is layered and start is not None

        def advance(steps: int) -> int:
            nonlocal must_remove_start
            done = 0
            if must_remove_start:
                done = self._iterate_without_stopping(state, 1)
                self._rebuild_beliefs(state)
                must_remove_start = False
            return done + self._iterate_without_stopping(state, steps - done)

        return state, advance

    def _iterate_without_stopping(self, state: State, steps: int) -> int:
        """Advance `state` by all `steps` iterations, and return their number."""
        done, _ = self.kernels.iterate(self.layout, state, steps, False)
        return done

    def _rebuild_beliefs(self, state: State) -> None:
        """Set each bit's belief to its prior plus the messages on its edges."""
        edge_bit = self.layout.edge_bit[: state.messages.size]
        state.beliefs[0] = state.prior + np.bincount(edge_bit, state.messages, state.prior.size)

    def load(
        self,
        state: State,
        prior: NDArray,
        syndrome: NDArray | None,
        beliefs: NDArray,
        messages: ArrayLike,
    ) -> None:
        """Fill `state` with one frame. `prior` and `beliefs` have an LLR for each bit.

        `messages` is 0 for a new frame, or the messages of another state, edge by edge.
        """
        state.prior[: self.bits] = prior[self._inward]
        state.ceilings[:] = ceiling_of(state.prior[: self.bits])
        if beliefs is prior:  # already converted and reordered
            state.beliefs[0, : self.bits] = state.prior[: self.bits]
        else:
            state.beliefs[0, : self.bits] = beliefs[self._inward]
        state.messages[:] = messages
        state.syndrome_signs[:] = self.syndrome_signs(syndrome)

    def posterior(self, state: State) -> NDArray[np.float32]:
        """The current belief of each bit. It may be a view of `state`: copy it to keep it."""
        return state.beliefs[0, self._outward]

    def edges(self, state: State) -> tuple[NDArray, NDArray[np.float32]]:
        """Each edge's bit, and the LLR that its check sends it. Padding is left out."""
        bits = self.layout.edge_bit[: state.messages.size]
        is_real = bits < self.bits
        return np.arange(self.bits)[self._inward][bits[is_real]], state.messages[is_real]

    def syndrome_signs(self, syndrome: NDArray | None) -> NDArray:
        """(−1)^syndrome, with the checks in the kernels' order. None means all zeros."""
        if syndrome is None:
            return self._all_even
        # `check_row` has each check's row in the matrix. Padding has −1, and reads the appended 0.
        return 1 - 2 * np.append(syndrome.view(np.int8), np.int8(0))[self.layout.check_row]

    def borrow_state(self) -> State:
        """Work arrays for one frame. They are reused, as making them outlasts a short frame."""
        try:
            return self._spare_states.pop()
        except IndexError:
            return allocate(self.layout, frames=1)

    def give_back(self, state: State) -> None:
        self._spare_states.append(state)
