"""What every method reports, and what "no knowledge" and "decoded" mean."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

NUDGE = 1e-12
"""The paper's starting magnetisation. Without it, zero is a fixed point for unbiased K ≥ 2."""

FAINT = 1000 * NUDGE
"""A belief up to this size is what is left of a nudge, and leaves its bit undecided."""

BLIND = 1e-6
"""The share of bits that the grid solver's blind start knows, in place of a nudge."""


@dataclass(frozen=True)
class Score:
    """Where one run of a solver or decoder ended."""

    overlap: float
    """The paper's m: the share of scored bits that are right, less the share that are wrong."""
    free_energy: float
    """−ln Z / N of Eq. 6."""
    ferromagnetic: bool
    """Whether it reached the state in which the message is decoded."""
    iterations: int
    converged: bool
    kind_overlaps: tuple[float, ...] = ()
    """The overlap of each kind of scored bit, if the grid solver found this."""

    @property
    def branch(self) -> str:
        """The state's name: decoded, knowing next to nothing (|m| < 0.01), or in between."""
        if self.ferromagnetic:
            return "ferromagnetic"
        return "paramagnetic" if abs(self.overlap) < 0.01 else "suboptimal"


def overlap_of(aligned: NDArray) -> float:
    """The share of bits that are right, less the share that are wrong. Faint beliefs are neither.

    `aligned` holds each bit's belief, with its sign chosen so that the truth is positive.
    """
    return (
        int(np.count_nonzero(aligned > FAINT) - np.count_nonzero(aligned < -FAINT)) / aligned.size
    )


def is_decoded(overlap: Any, prior_overlap: float = 0.0) -> Any:
    """Whether at most 1% of the prior's errors remain: |m| ≥ 0.99 for unbiased messages.

    `overlap` is a number or an array, and `prior_overlap` is what the bias alone achieves.
    The margin allows for the error floor of L = 2, a few bits.
    """
    return 1 - abs(overlap) <= 0.01 * (1 - abs(prior_overlap))
