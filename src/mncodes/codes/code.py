"""One code: its matrices, which of its bits carry the message, and encoding."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike, NDArray

from mncodes.basics.errors import require_bits, require_columns
from mncodes.codes.algebra.encoder import Encoder
from mncodes.codes.algebra.gf2 import SLOW_CORE, CoreLimit, CoreTooLarge
from mncodes.codes.algebra.matrix import as_binary_matrix
from mncodes.codes.analysis.anatomy import CodeAnatomy


@dataclass(frozen=True, eq=False, repr=False)
class Code:
    """The sent bits t and the punctured bits ξ solve B·t = A·ξ (mod 2). Get one from
    `draw_code`, `read_code` or `Code.from_checks`. Punctured, or hidden, bits are not sent.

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
    """A message bit's chance of being 1 in the ensemble that the code was drawn from. A receiver
    assumes it unless told otherwise."""
    places: NDArray[np.int64] | None = None
    """Where in H each column of [A | B] stands. None for a drawn MN code, and if no bit is
    punctured: H is then [A | B] itself."""
    systematic: bool = False
    """Whether the message goes into the first columns of H, where it can: see `from_checks`. So it
    does in a code that is read from a file, and in a drawn one."""
    construction: str | None = None
    """How `draw_code` drew it: "random" or "peg". None for a matrix that was given."""

    @classmethod
    def from_checks(cls, H: Any, punctured: Iterable[int] = (), systematic: bool = False) -> "Code":
        """The code of a parity-check matrix `H`: checks by bits, sparse or dense.

        The `punctured` columns, counted from 0, are not sent. With `systematic`, the message goes
        into the first columns wherever H allows; otherwise into the punctured ones, and where
        encoding is cheapest. If the punctured columns can be the whole message they always are, as
        in an MN code. Redundant checks are allowed.

        >>> code = mn.Code.from_checks([[1, 1, 1, 0], [0, 1, 1, 1]], systematic=True)
        >>> code.encode([1, 0]), code.message_columns
        (array([1, 0, 1, 1], dtype=int8), array([0, 1]))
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
        """The parts that its bits play, as columns of [A | B]: `message` lists those that carry the
        message, `free_hidden` the punctured ones that are not reserved, and `mirrors` its mirrors.
        `reserved` counts the reserved bits, 0 or 1."""
        # None says that the message is ξ, so that no encoder need be built to find it.
        return CodeAnatomy(self.A, self.B, None if self._is_drawn_mn else self._find_message)

    @property
    def has_mirror(self) -> bool:
        """Whether ξ and its complement give one codeword, as for even K.

        The first bit of ξ is then reserved, and always 0, so that the receiver can tell which.
        """
        return self.anatomy.reserved > 0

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

    def encode(self, message: ArrayLike) -> NDArray[np.int8]:
        """The sent bits of a `message` of `message_bits` 0s and 1s, or of each row of a batch.

        >>> mn.Code.from_checks([[1, 1, 0], [0, 1, 1]]).encode([1])
        array([1, 1, 1], dtype=int8)
        """
        return np.ascontiguousarray(self.all_bits(message)[..., self.A.shape[1] :])

    def all_bits(self, message: ArrayLike) -> NDArray[np.int8]:
        """The punctured and the sent bits, (ξ, t), for one message or a batch."""
        message = require_bits("message", message, self.message_bits)
        bits = self._encoder.encode(np.atleast_2d(message)).view(np.int8)
        return bits if message.ndim == 2 else bits[0]

    def hidden_bits(self, message: ArrayLike) -> NDArray[np.int8]:
        """The punctured bits ξ, for one message or a batch.

        For an MN code they are the reserved bit, if any, and the message.
        """
        message = require_bits("message", message, self.message_bits)
        hidden = np.zeros((*message.shape[:-1], self.A.shape[1]), np.int8)
        if self.is_mn:
            hidden[..., self.carriers] = message
        elif hidden.size:
            hidden[:] = self.all_bits(message)[..., : self.A.shape[1]]
        return hidden

    def message_biases(self, bias: float) -> NDArray[np.float64]:
        """Each message bit's chance of being 1. Only those that are not sent can be biased."""
        return np.where(self.carriers < self.A.shape[1], bias, 0.5)

    def unmirrored(self, word: ArrayLike) -> NDArray[np.int8]:
        """`word`, with ξ complemented if its reserved bit reads 1. The argument is not changed.

        `word` is a decoder's estimate of all bits (ξ, t), or a batch of them.
        """
        bits = require_bits("word", word, self.anatomy.size).view(np.int8)
        if self.has_mirror:
            bits = bits.copy()
            reserved_bit = bits[..., :1].copy()
            bits[..., : self.A.shape[1]] ^= reserved_bit
        return bits

    def message_in(self, word: ArrayLike) -> NDArray[np.int8]:
        """The message in `word`: a decoder's estimate of all bits (ξ, t), or a batch of them."""
        return self.unmirrored(word)[..., self.carriers]

    def _find_message(self) -> NDArray[np.int64]:
        """The column of [A | B] that carries each message bit. Builds the encoder, if need be."""
        return self._encoder.message_columns

    @property
    def _is_drawn_mn(self) -> bool:
        """Whether it was drawn with an invertible B, so that ξ is known to be the message.

        Any other code with punctured bits, whether drawn or from `from_checks`, has `places`.
        """
        return self.places is None and self.A.shape[1] > 0

    @cached_property
    def _encoder(self) -> Encoder:
        """The encoder, however long it takes to build."""
        return self._new_encoder(CoreLimit())

    @cached_property
    def _has_quick_encoder(self) -> bool:
        """Whether its encoder needs no dense elimination of more than `SLOW_CORE` rows.

        If there is no encoder yet, it starts to build one, and gives up at such an elimination.
        """
        cache = vars(self)  # where `cached_property` keeps `_encoder`
        if "_encoder" not in cache:
            try:
                cache["_encoder"] = self._new_encoder(CoreLimit(SLOW_CORE))
            except CoreTooLarge:
                return False
        return self._encoder.largest_core <= SLOW_CORE

    def _new_encoder(self, limit: CoreLimit) -> Encoder:
        """An encoder of [A | B] that puts the message where `from_checks` says.

        An `Encoder` is given the columns that may be 1, in order of preference. It puts the message
        into as many of the first `wanted` of them as the checks allow, and any rest where encoding
        is cheapest. Raises `CoreTooLarge` if that takes a larger elimination than `limit` allows.
        """
        punctured = self.anatomy.free_hidden
        unreserved = np.arange(self.anatomy.reserved, self.graph.shape[1])

        def with_message_in_punctured_bits() -> Encoder:
            return Encoder(self.graph, unreserved, wanted=punctured.size, limit=limit)

        if not self.systematic:
            return with_message_in_punctured_bits()

        # A systematic code does the same if ξ can be its whole message. Then ξ fixes t, which
        # takes at least as many checks as there are sent bits.
        checks, sent = self.B.shape
        if self.A.shape[1] > 0 and checks >= sent:
            encoder = with_message_in_punctured_bits()
            if np.array_equal(encoder.message_columns, punctured):
                return encoder

        in_order_of_H = unreserved
        if self.places is not None:
            in_order_of_H = unreserved[np.argsort(self.places[unreserved])]
        return Encoder(self.graph, in_order_of_H, wanted=unreserved.size, limit=limit)


def is_quick_to_encode(code: Code) -> bool:
    """Whether its encoder can be built within seconds. The code keeps one that is built to see.

    The answer is the same whether or not the code has encoded before.
    """
    # Drawing an MN code has already taken longer than its encoder will.
    return code._is_drawn_mn or code._has_quick_encoder
