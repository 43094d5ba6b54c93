"""One code, and its encoder."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from mncodes.codes.blocks import BlockSystem
from mncodes.codes.matrix import as_binary_matrix, multiply
from mncodes.errors import require_bits


@dataclass(frozen=True, eq=False)
class Code:
    """The codeword t of a message ξ solves B·t = A·ξ (mod 2). Get one from `draw_code`.

    In an MN code B is invertible and ξ is never sent. An ordinary parity-check code has no
    columns in A, and carries its message in the columns of B that the checks leave free.
    """

    A: scipy.sparse.csr_array
    B: scipy.sparse.csr_array
    toggled_entries: int = 0
    """Entries that B lost or gained to become invertible; all other weights are as drawn."""
    bias: float = 0.5
    """Of the ensemble that it was drawn from: what a receiver assumes unless told otherwise."""

    @classmethod
    def from_checks(cls, H: Any) -> "Code":
        """The ordinary code of a parity-check matrix, all of whose bits are sent."""
        checks = as_binary_matrix(H)
        return cls(scipy.sparse.csr_array((checks.shape[0], 0), dtype=np.uint8), checks)

    @cached_property
    def H(self) -> scipy.sparse.csr_array:
        """[A | B]: the checks on message bits and noise bits."""
        return scipy.sparse.hstack([self.A, self.B], format="csr")

    @cached_property
    def has_mirror(self) -> bool:
        """Whether ξ and its complement give one codeword, as for even K.

        The first bit of ξ is then reserved, and always 0, so that the receiver can tell which.
        """
        return self.A.shape[1] > 0 and not (np.diff(self.A.indptr) % 2).any()

    @cached_property
    def has_near_mirror(self) -> bool:
        """Whether decoding may head for the complement of ξ, although a few rows forbid it.

        Rows with K = 2 amplify a faint start towards either; only rows with K = 1 would choose.
        """
        weights = np.diff(self.A.indptr)
        return bool((weights == 2).any() and (weights != 1).all()) and not self.has_mirror

    @property
    def message_bits(self) -> int:
        """The length of a message: N, less the reserved bit if there is one."""
        return self._message_columns.size

    @property
    def codeword_bits(self) -> int:
        return self.B.shape[1]

    @property
    def rate(self) -> float:
        return self.message_bits / self.codeword_bits

    def encode(self, message: ArrayLike) -> NDArray[np.uint8]:
        """The codeword of one message, or of each row of a batch."""
        bits = require_bits("message", message, self.message_bits)
        batch = np.atleast_2d(bits)
        hidden = self.hidden_bits(batch)
        free = batch[:, hidden.shape[1] - self.has_mirror :]
        codewords = self._system.solve(multiply(self.A, hidden), free)
        return codewords if bits.ndim == 2 else codewords[0]

    def hidden_bits(self, message: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """ξ: the reserved bit, if any, and the part of the message that A multiplies."""
        hidden = np.zeros((*message.shape[:-1], self.A.shape[1]), np.uint8)
        hidden[..., int(self.has_mirror) :] = message[..., : self.A.shape[1] - self.has_mirror]
        return hidden

    def message_in(self, word: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """Read the message out of an estimate of (ξ, t), undoing the mirror."""
        message = word[..., self._message_columns]
        if self.has_mirror:
            message[..., : self.A.shape[1] - 1] ^= word[..., :1]
        return message

    @cached_property
    def _system(self) -> BlockSystem:
        return BlockSystem(self.B)

    @cached_property
    def _message_columns(self) -> NDArray[np.int64]:
        hidden = self.A.shape[1]
        return np.arange(int(self.has_mirror), hidden) if hidden else self._system.free_columns
