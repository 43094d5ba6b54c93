"""The rule of a check for frames with priors too large for `check_rule`.

That rule saturates at CERTAIN_LLR, so a prior of 200 would outvote any check. But where all other
fields h of a check are large, its message has the size

    |u| = −ln Σ exp(−|h|),

up to terms of the order of exp(−|h|). A frame with a large finite prior gets this size wherever it
is the greater one. Its messages then saturate at a *ceiling* that is far above all its priors.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.tap.kernels.check_rule import CERTAIN_LLR
from mncodes.tap.kernels.layout import BLOCK
from mncodes.tap.kernels.state import Floats, State

_LARGE_PRIOR = CERTAIN_LLR / 2
"""Up to here, a saturated message outvotes a prior with as much to spare."""

_LARGE_FIELD = CERTAIN_LLR - 20
"""From here on the formula above is exact in float32, and up to here `check_rule` is."""

_HEADROOM = 64
"""The ceiling over the largest prior. Much more, and rounding would lose the prior in a belief."""

_HIGHEST_CEILING = 1e35
"""A thousand such messages still add up within float32."""

_SIZE_BITS, _INFINITY_BITS = 0x7FFFFFFF, 0x7F800000


@kernel
def find_ceilings(priors: Floats, ceilings: NDArray[np.float64]) -> None:
    """For each frame, a row of `priors`, write its messages' ceiling: CERTAIN_LLR as a rule."""
    for frame in range(priors.shape[0]):
        # Sizes are ordered as their bit patterns are, and a loop on those can be vectorised.
        largest_bits = np.int32(0)
        for bit in range(priors.shape[1]):
            size = np.int32(np.float32(priors[frame, bit]).view(np.int32) & _SIZE_BITS)
            largest_bits = max(largest_bits, size if size < _INFINITY_BITS else np.int32(0))
        largest = float(np.int32(largest_bits).view(np.float32))
        ceilings[frame] = CERTAIN_LLR
        if largest > _LARGE_PRIOR:
            ceilings[frame] = min(_HEADROOM * largest, _HIGHEST_CEILING)


@subroutine
def has_large_priors(state: State, row: int) -> bool:
    """Whether the frame in `state` needs this file. Such a frame is never one of 16 in a `row`."""
    return row == BLOCK and state.ceiling[0] > CERTAIN_LLR


@subroutine
def size_large_messages(state: State, fields: Floats, first: int, degree: int) -> None:
    """Fill `state.large_sizes` for the block whose cavity fields start at fields[first].

    An edge gets the size of its message if all other fields of its check are large, and else 0.
    """
    ceiling, sizes = state.ceiling[0], state.large_sizes
    for check in range(BLOCK):
        places = range(check, degree * BLOCK, BLOCK)
        weakest, least, second = check, math.inf, math.inf
        for place in places:
            size = abs(fields[first + place])
            sizes[place] = 0
            if size < least:
                weakest, least, second = place, size, least
            elif size < second:
                second = size
        if degree == 0 or second < _LARGE_FIELD:
            continue
        # Σ exp(−|h|) over all fields but the weakest, in units of its largest term.
        second, rest = min(second, ceiling), 0.0
        for place in places:
            if place != weakest:
                rest += math.exp(second - abs(fields[first + place]))
        sizes[weakest] = second - math.log(max(rest, 1.0))
        if least < _LARGE_FIELD:
            continue
        # The other edges hear the weakest field, whose term is now the unit, but not their own.
        least = min(least, ceiling)
        rest *= math.exp(least - second)
        for place in places:
            if place != weakest:
                own = math.exp(least - abs(fields[first + place]))
                sizes[place] = least - math.log1p(max(rest - own, 0.0))
