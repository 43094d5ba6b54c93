"""One code."""

import math
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import require_bits, require_columns
from mncodes.codes.algebra.encoder import Encoder
from mncodes.codes.algebra.gf2 import SLOW_CORE, CoreTooLarge
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.codes.analysis.anatomy import CodeAnatomy


@dataclass(frozen=True, eq=False, repr=False)
class Code:
    """The sent bits t and the hidden bits ξ solve B·t = A·ξ (mod 2). Get one from `draw_code`,
    `read_code` or `Code.from_checks`.

    In an MN code B is invertible and ξ is the message. An ordinary parity-check code has no
    columns in A, and a punctured one has some.

    >>> code = mn.draw_code(mn.Ensemble.regular(3, 6, 3), N=100, seed=0)
    >>> code.A.shape, code.B.shape, code.H.shape
    ((200, 100), (200, 200), (200, 300))
    """

    A: scipy.sparse.csr_array
    B: scipy.sparse.csr_array
    toggled_entries: int = 0
    """Entries that B lost or gained to become invertible; all other weights are as drawn."""
    bias: float = 0.5
    """Of the ensemble that it was drawn from: what a receiver assumes unless told otherwise."""
    places: NDArray[np.int64] | None = None
    """Where in H each column of [A | B] stands. None for a drawn MN or Gallager code."""
    systematic: bool = False

    @classmethod
    def from_checks(cls, H: Any, punctured: Iterable[int] = (), systematic: bool = False) -> "Code":
        """The code of a parity-check matrix `H`: checks by bits, sparse or dense.

        The `punctured` columns, counted from 0, are not sent. With `systematic`, the message goes
        into the first columns wherever H allows; otherwise into the punctured ones, and where
        encoding is cheapest. If the punctured columns can be the whole message they always are, as
        in an MN code. Redundant checks are allowed.

        >>> code = mn.Code.from_checks([[1, 1, 1, 0], [0, 1, 1, 1]], systematic=True)
        >>> code.encode([1, 0]), code.message_columns
        (array([1, 0, 1, 1], dtype=uint8), array([0, 1]))
        """
        checks = as_binary_matrix(H)
        hidden = require_columns("punctured", punctured, checks.shape[1])
        if not hidden.size:
            nothing = scipy.sparse.csr_array((checks.shape[0], 0), dtype=np.uint8)
            return cls(nothing, checks, systematic=systematic)
        sent = np.delete(np.arange(checks.shape[1]), hidden)
        places = np.concatenate([hidden, sent])
        return cls(checks[:, hidden], checks[:, sent], places=places, systematic=systematic)

    def __repr__(self) -> str:
        return (
            f"<Code: {self.B.shape[0]} checks on {self.codeword_bits} sent "
            f"and {self.A.shape[1]} hidden bits>"
        )

    @cached_property
    def H(self) -> scipy.sparse.csr_array:
        """The checks on all bits: [A | B] for a drawn code, or the matrix as it was given."""
        return self.graph if self.places is None else self.graph[:, np.argsort(self.places)]

    @cached_property
    def graph(self) -> scipy.sparse.csr_array:
        """[A | B]: the order in which a decoder holds the bits."""
        return scipy.sparse.hstack([self.A, self.B], format="csr")

    @cached_property
    def anatomy(self) -> CodeAnatomy:
        """Its message bits, scored bits, uncertain bits and mirrors, as columns of [A | B]."""
        return CodeAnatomy(self.A, self.B, None if self._is_drawn_mn else self._find_message)

    @property
    def has_mirror(self) -> bool:
        """Whether ξ and its complement give one codeword, as for even K.

        The first bit of ξ is then reserved, and always 0, so that the receiver can tell which.
        """
        return self.anatomy.reserved > 0

    @property
    def has_near_mirror(self) -> bool:
        """Whether decoding may head for a complement of ξ, in vain."""
        return bool(self.anatomy.mirrors_of("near"))

    @property
    def is_mn(self) -> bool:
        """Whether the message is ξ, and nothing else."""
        return self.anatomy.is_mn

    @property
    def carriers(self) -> NDArray[np.int64]:
        """The column of [A | B] that carries each message bit."""
        return self.anatomy.message

    @property
    def message_columns(self) -> NDArray[np.int64]:
        """The column of H that carries each message bit, counted from 0."""
        return self.carriers.copy() if self.places is None else self.places[self.carriers]

    @property
    def message_bits(self) -> int:
        """The length of a message: N, less the reserved bit if there is one."""
        return self.carriers.size

    @property
    def codeword_bits(self) -> int:
        """M: the bits that are sent."""
        return self.B.shape[1]

    @property
    def rate(self) -> float:
        """Message bits per transmitted bit."""
        return self.message_bits / self.codeword_bits

    def encode(self, message: ArrayLike) -> NDArray[np.uint8]:
        """The sent bits of a `message` of `message_bits` 0s and 1s, or of each row of a batch.

        >>> mn.Code.from_checks([[1, 1, 0], [0, 1, 1]]).encode([1])
        array([1, 1, 1], dtype=uint8)
        """
        bits = require_bits("message", message, self.message_bits)
        return np.ascontiguousarray(self.all_bits(bits)[..., self.A.shape[1] :])

    def all_bits(self, message: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """(ξ, t), for one message or a batch."""
        words = self._encoder.encode(np.atleast_2d(message))
        return words if message.ndim == 2 else words[0]

    def hidden_bits(self, message: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """ξ. For an MN code that is the reserved bit, if any, and the message."""
        hidden = np.zeros((*message.shape[:-1], self.A.shape[1]), np.uint8)
        if self.is_mn:
            hidden[..., self.carriers] = message
        elif hidden.size:
            hidden[:] = self.all_bits(message)[..., : self.A.shape[1]]
        return hidden

    def message_biases(self, bias: float) -> NDArray[np.float64]:
        """Each message bit's chance of being 1. Only those that are not sent can be biased."""
        return np.where(self.carriers < self.A.shape[1], bias, 0.5)

    def unmirrored(self, word: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """An estimate of (ξ, t), with ξ complemented if its reserved bit reads 1."""
        if self.has_mirror:
            word = word.copy()
            word[..., : self.A.shape[1]] ^= word[..., :1].copy()
        return word

    def message_in(self, word: NDArray[np.uint8]) -> NDArray[np.uint8]:
        """Read the message out of an estimate of (ξ, t)."""
        return self.unmirrored(word)[..., self.carriers]

    def _find_message(self) -> NDArray[np.int64]:
        return self._encoder.message_columns

    @property
    def _is_drawn_mn(self) -> bool:
        return self.places is None and self.A.shape[1] > 0

    @cached_property
    def _quick_encoder(self) -> Encoder | None:
        with suppress(CoreTooLarge):
            return self._new_encoder(SLOW_CORE)
        return None

    @cached_property
    def _encoder(self) -> Encoder:
        return self._quick_encoder or self._new_encoder(math.inf)

    def _new_encoder(self, largest_core: float) -> Encoder:
        hidden = self.anatomy.free_hidden
        columns = np.arange(self.anatomy.reserved, self.graph.shape[1])
        may_be_mn = self.A.shape[1] > 0 and self.B.shape[0] >= self.B.shape[1]
        if may_be_mn or not self.systematic:
            punctured_first = Encoder(self.graph, columns, hidden.size, largest_core)
            if not self.systematic or np.array_equal(punctured_first.message_columns, hidden):
                return punctured_first
        if self.places is not None:
            columns = columns[np.argsort(self.places[columns])]
        return Encoder(self.graph, columns, columns.size, largest_core)


def is_quick_to_encode(code: Code) -> bool:
    """Whether its encoder can be built within seconds. If so, the code keeps that encoder."""
    # Drawing an MN code has already taken longer than its encoder will.
    return code._is_drawn_mn or code._quick_encoder is not None
