"""The anatomy of one code: which bits are its message, its mirrors, and which stay uncertain.

Its bits are the columns of [A | B]. Each answer is found when it is first asked for, and then kept.
"""

from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy.sparse import csr_array, hstack

from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.analysis.caveats import TOY_BITS, graph_notes, repeated_rows
from mncodes.codes.analysis.looseness import loosen
from mncodes.codes.analysis.mirrors import (
    factorised,
    faintly_started,
    far_sides,
    find_mirrors,
    follow_guesses,
    has_whole_mirror,
    unreached,
)
from mncodes.ensemble.anatomy import Anatomy, Bits, Mirror

_STRONG_BIAS = 0.25
"""From here on, a bias says so much of every punctured bit that no guess adds to it."""

_MOST_GUESSES = 4000
"""Punctured bits that peeling must guess, up to which an elimination takes seconds at most."""


class CodeAnatomy(Anatomy):
    """The anatomy of [A | B], which has `size` bits.

    From `Anatomy` it inherits `mirrors_of(kind)`, the bits of each "whole", "partial" or "near"
    mirror; `scored`, the bits that must be right (an MN code's message, or all bits of any other);
    and `can_be_exact`, whether no scored bit is `uncertain`.
    """

    def __init__(self, A: csr_array, B: csr_array, message: Callable[[], Bits] | None) -> None:
        """`message` asks the encoder which columns carry the message, which can be slow.

        It is None for a drawn MN code, whose message is known to be the punctured bits.
        """
        self._A, self._B, self._ask_encoder = A, B, message
        self.size, self.hidden = A.shape[1] + B.shape[1], A.shape[1]
        self.reserved = int(has_whole_mirror(A))
        """1 if complementing all punctured bits changes no check, else 0. The first of them is then
        always 0, so that the receiver can tell a message from its complement."""
        self.free_hidden = np.arange(self.reserved, self.hidden)
        """The punctured bits that are not reserved."""

    @cached_property
    def is_mn(self) -> bool:
        """Whether the message is the punctured bits, less a reserved one, and nothing else."""
        return self.hidden > 0 and np.array_equal(self.message, self.free_hidden)

    @property
    def has_free_punctured_bits(self) -> bool:
        """Whether all of `free_hidden` carry the message, and so can have a bias."""
        return bool(np.isin(self.free_hidden, self.message).all())

    @cached_property
    def message(self) -> Bits:
        """The bits that carry the message."""
        return self._ask_encoder() if self._ask_encoder else self.free_hidden

    @cached_property
    def uncertain(self) -> Bits:
        """The bits that no check makes certain, because of columns of weight 0 or 1."""
        return loosen(hstack([self._A, self._B], format="csr"), self.hidden).uncertain

    @cached_property
    def mirrors(self) -> list[Mirror]:
        """The sets of punctured bits whose complement fits all checks, or nearly all."""
        return find_mirrors(self._A, self.unstarted)

    @cached_property
    def unstarted(self) -> Bits:
        """The punctured bits of which no check says anything until some of them are guessed."""
        return unreached(self._A)

    @cached_property
    def never_guessed(self) -> Bits:
        """The `unstarted` bits that must start at exactly zero, and wait for the others' guess.

        Where rows with two unknowns always join one side to another, only one side may guess.
        """
        return far_sides(self._A, self.unstarted) if self.unstarted.size else self.unstarted

    @cached_property
    def stuck(self) -> Bits:
        """The `unstarted` bits that no guess leads to either. Without a bias they stay unknown."""
        return follow_guesses(self._A, self.unstarted).stuck

    @cached_property
    def distinct_checks(self) -> Bits | slice:
        """The rows that repeat no earlier one. Those of a drawn MN code are independent."""
        if self._ask_encoder is None:
            return slice(None)
        graph = hstack([self._A, self._B], format="csr")
        repeats = repeated_rows(graph)
        repeats = repeats[np.diff(graph.indptr)[repeats] > 0]  # an empty row says nothing
        return np.delete(np.arange(graph.shape[0]), repeats) if repeats.size else slice(None)

    def in_need_of_guesses(self, bias: float) -> list[Bits]:
        """The sets of punctured bits whose start is so faint that it may go astray as it grows."""
        is_weak = _STRONG_BIAS < bias < 1 - _STRONG_BIAS
        return self._faintly_started if is_weak and self.can_start(bias) else []

    @cached_property
    def _faintly_started(self) -> list[Bits]:
        return faintly_started(self._A, self.unstarted)

    def can_start(self, bias: float) -> bool:
        """Whether a decoder can learn anything of the punctured bits, if they have this `bias`."""
        has_light_rows = bool(np.isin(np.diff(self._A.indptr), (1, 2)).any())
        return self.hidden > 0 and (bias != 0.5 or has_light_rows)

    @cached_property
    def punctured_system(self) -> SparseSystem | None:
        """The checks as equations in `free_hidden`. None if that is slow, or leaves some open."""
        system = factorised(self._A[:, self.reserved :], _MOST_GUESSES)
        return None if system is None or system.free_columns.size else system

    @cached_property
    def graph_notes(self) -> list[str]:
        """The warnings about the graph that hold at every noise. A long code's take seconds."""
        # Nobody expects a toy code to follow a threshold, so it is spared this warning.
        is_never_exact = self.size > TOY_BITS and not self.can_be_exact
        return graph_notes(hstack([self._A, self._B], format="csr"), self._A, is_never_exact)
