"""Which bits carry the message, and solving the checks for the others.

The bits are split into *given* ones, which are copied from the message, and *solved* ones, so that
H·x = 0 reads H_solved·x_solved = H_given·x_given. That has a solution for every message only if
H_solved has the rank of H. If it leaves some unknowns free, they carry the rest of the message.
"""

from copy import copy
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.codes.algebra.gf2 import CoreLimit, SparseSystem
from mncodes.codes.algebra.lifting import LiftedSystem
from mncodes.codes.algebra.matrix import as_slice
from mncodes.codes.algebra.packed import in_lanes, multiply_batch, pack, unpack


class Encoder:
    """Completes messages to solutions of H·x = 0.

    `columns` lists the bits of H that may be 1; all others stay 0. The message goes into the first
    `wanted` of them, or as many as the checks allow, and the rest of it where elimination leaves
    a choice. Raises `CoreTooLarge` if that takes a dense core with more rows than `limit` allows.
    """

    def __init__(
        self, H: csr_array, columns: NDArray[np.int64], wanted: int, limit: CoreLimit
    ) -> None:
        self._given, self._solved, self._system = _solvable_split(H, columns, wanted, limit)
        self._H_given = H[:, as_slice(self._given)]
        self._bits = H.shape[1]
        self._is_solution_in_order = self._solved.size == self._bits
        free = self._solved[self._system.free_columns]
        self.message_columns: NDArray[np.int64] = np.concatenate([self._given, free])
        """The column of H that carries each message bit."""
        self.largest_core = limit.largest_met
        """The rows of the largest dense core that has been eliminated under this `limit`."""

    def renumbered(self, order: NDArray[np.int64]) -> "Encoder":
        """The encoder of H[:, order], with the same factorisation."""
        moved, new_number = copy(self), np.argsort(order)
        moved._given, moved._solved = new_number[self._given], new_number[self._solved]
        moved.message_columns = new_number[self.message_columns]
        moved._is_solution_in_order = False
        return moved

    def encode(self, messages: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """The batch of solutions x, with a bit for each column of H, for a batch of messages."""
        given, free = np.hsplit(messages, [self._given.size])
        solved = self._system.solve(multiply_batch(self._H_given, given), free)
        if self._is_solution_in_order:
            return solved
        all_bits = np.empty((len(messages), self._bits), np.uint8)
        words = np.zeros(self._bits, np.uint64)
        # Packed into words, the bits of 64 messages move to their columns at once.
        for part in in_lanes(len(messages)):
            words[self._given] = pack(given[part])
            words[self._solved] = pack(solved[part])
            # Writes lane j of `words` into row j of this part.
            unpack(words, all_bits[part])
        return all_bits


class _Split(NamedTuple):
    given: NDArray[np.int64]
    """The columns of H whose bits are copied from the message."""
    solved: NDArray[np.int64]
    """The other columns, in rising order."""
    system: LiftedSystem
    """The factorisation of H[:, solved]."""

    @property
    def rank(self) -> int:
        """The rank of H[:, solved]."""
        return self.solved.size - self.system.free_columns.size


def _solvable_split(
    H: csr_array, columns: NDArray[np.int64], wanted: int, limit: CoreLimit
) -> _Split:
    """A split that gives at most the first `wanted` of `columns`, and can solve for the others."""

    def split_after(given: int) -> _Split:
        solved = np.sort(columns[given:])
        return _Split(columns[:given], solved, LiftedSystem(H[:, as_slice(solved)], limit))

    # Hope that the last columns, one for each check, are independent.
    checks = H.shape[0]
    split = split_after(max(min(wanted, columns.size - checks), 0))
    if wanted == 0 or split.rank == checks:
        return split

    # They are not. If some checks are redundant, fewer solved bits may be enough.
    full_rank = SparseSystem(H[:, columns], limit).rank
    given = min(wanted, columns.size - full_rank)
    if given != split.given.size:
        split = split_after(given)

    # While the solved columns lack rank, take given ones back. Each adds 1 to the rank at most,
    # and each try is a whole factorisation, so the steps at least double.
    step = 1
    while split.rank < full_rank:
        step = max(2 * step, full_rank - split.rank)
        given = max(given - step, 0)
        split = split_after(given)
    return split
