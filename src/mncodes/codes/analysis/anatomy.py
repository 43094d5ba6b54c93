"""The anatomy of one code. Its bits are the columns of [A | B]."""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, hstack

from mncodes.codes.analysis.looseness import loosen
from mncodes.codes.analysis.mirrors import (
    far_sides,
    find_mirrors,
    follow_guesses,
    has_whole_mirror,
    unreached,
)
from mncodes.ensemble.anatomy import Anatomy, Bits, Mirror


class CodeAnatomy(Anatomy):
    def __init__(self, A: csr_array, B: csr_array, message: Callable[[], Bits] | None) -> None:
        """`message` asks the encoder, which can be slow. A drawn MN code need not, and has None."""
        self._A, self._B, self._ask_encoder = A, B, message
        self.size, self.hidden = A.shape[1] + B.shape[1], A.shape[1]
        self.reserved = int(has_whole_mirror(A))
        """The first hidden bits that are always 0: one if there is a whole mirror."""
        self.free_hidden = np.arange(self.reserved, self.hidden)

    @cached_property
    def is_mn(self) -> bool:
        return self.hidden > 0 and np.array_equal(self.message, self.free_hidden)

    @cached_property
    def message(self) -> Bits:
        return self._ask_encoder() if self._ask_encoder else self.free_hidden

    @cached_property
    def uncertain(self) -> Bits:
        return loosen(hstack([self._A, self._B], format="csr"), self.hidden).uncertain

    @cached_property
    def mirrors(self) -> list[Mirror]:
        return find_mirrors(self._A, self.unstarted)

    @cached_property
    def unstarted(self) -> Bits:
        """The hidden bits of which no check says anything until some of them are guessed."""
        return unreached(self._A)

    @cached_property
    def never_guessed(self) -> Bits:
        """Those of them that must start at exactly zero, and wait for the others' guess."""
        return far_sides(self._A, self.unstarted) if self.unstarted.size else self.unstarted

    @cached_property
    def stuck(self) -> Bits:
        """Those of them that no guess leads to either. Without a bias they stay unknown."""
        return follow_guesses(self._A, self.unstarted)[1]
