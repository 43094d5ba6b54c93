"""Which bits carry the message, and solving the checks for the others."""

import numpy as np
import scipy.sparse
from numpy.typing import NDArray

from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.algebra.lifting import LiftedSystem
from mncodes.codes.algebra.matrix import as_slice
from mncodes.codes.algebra.packed import in_lanes, multiply_batch, pack, unpack


class Encoder:
    """Puts the message in as many of the first `wanted` of H's `columns` as the checks allow.

    The rest of it goes where elimination leaves a choice. Bits outside `columns` stay 0.
    """

    def __init__(
        self,
        H: scipy.sparse.csr_array,
        columns: NDArray[np.int64],
        wanted: int,
        largest_core: float,
    ) -> None:
        self._bits, self._largest_core = H.shape[1], largest_core
        given = max(min(wanted, columns.size - H.shape[0]), 0)
        self._split(H, columns, given)
        # Redundant checks leave more room than the shape of H suggests; dependent columns less.
        if wanted and self._rank < H.shape[0]:
            rank = SparseSystem(H[:, columns], largest_core).rank
            given, step = min(wanted, columns.size - rank), 1
            self._split(H, columns, given)
            while self._rank < rank:
                step = max(2 * step, rank - self._rank)
                given = max(given - step, 0)
                self._split(H, columns, given)
        free = self._solved[self._system.free_columns]
        self.message_columns: NDArray[np.int64] = np.concatenate([self._given, free])

    def encode(self, messages: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """All bits, for each row of messages."""
        given, free = np.hsplit(messages, [self._given.size])
        solved = self._system.solve(multiply_batch(self._left, given), free)
        if not self._given.size and self._solved.size == self._bits:
            return solved
        words, packed = (
            np.empty((len(messages), self._bits), np.uint8),
            np.zeros(self._bits, np.uint64),
        )
        # Bits are put in their places for 64 messages at once.
        for part in in_lanes(len(messages)):
            packed[self._given], packed[self._solved] = pack(given[part]), pack(solved[part])
            unpack(packed, words[part])
        return words

    def _split(self, H: scipy.sparse.csr_array, columns: NDArray[np.int64], given: int) -> None:
        self._given, self._solved = columns[:given], np.sort(columns[given:])
        self._left = H[:, as_slice(self._given)]
        self._system = LiftedSystem(H[:, as_slice(self._solved)], self._largest_core)
        self._rank = self._solved.size - self._system.free_columns.size
