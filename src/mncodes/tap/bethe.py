"""The Bethe free energy: Eq. 6 with sums over one graph in place of integrals.

With H a bit's total field and h its field without one check, the terms of Eq. 6 add up to

    ln Z = Σ_bits (1 − degree)·ln 2cosh H + Σ_checks ln Σ_{allowed s} exp(Σ h·s),

where the spins s of a check are allowed if they satisfy it. The arrays hold LLRs, which are twice
these fields. `reference.free_energy` is the plain version of Eq. 6.

The `layout` gives each edge's bit in `edge_bit`. It has the checks in blocks of BLOCK, and a
block's edges begin at its `block_start`: every check's first edge, then every second, and so on.
"""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.tap.kernels.layout import BLOCK, Layout
from mncodes.tap.kernels.state import State

_LARGEST_EXPONENT = 700.0
"""exp(−700) is still above zero in float64."""

_RESCALE_ABOVE = 1e100
"""A sum of weights can double with each bit of a check, and is rescaled long before overflow."""


def log_partition(layout: Layout, state: State) -> float:
    """ln Z from the priors and messages of one frame's `state`. Exact on a tree.

    Z sums exp(Σ F·s) over the words that satisfy every check, with F half the prior LLR.
    A bit with an infinite prior is *fixed*: it is no variable, and has weight 1.
    """
    prior = state.prior.astype(np.float64)
    return _sum_of_terms(layout, state, prior, np.isinf(prior), np.zeros(prior.size, np.int64))


@kernel
def _sum_of_terms(
    layout: Layout, state: State, belief: NDArray, fixed: NDArray, degree: NDArray
) -> float:
    """ln Z by the formula above. `belief`, `fixed` and `degree` have an entry for each bit.

    `belief` comes in as the priors and `degree` as zeros; both are completed in place.
    """
    for edge in range(state.messages.size):
        bit = layout.edge_bit[edge]
        degree[bit] += 1
        belief[bit] += state.messages[edge]
    total = 0.0
    for bit in range(layout.bits):
        if not fixed[bit]:
            size = abs(belief[bit])  # 2|H|, and ln 2cosh H = |H| + ln(1 + exp(−2|H|))
            total += (1 - degree[bit]) * (size / 2 + math.log1p(math.exp(-size)))
    for place in range(layout.check_row.size):
        total += _check_term(layout, state, belief, fixed, place)
    return total


@subroutine
def _check_term(layout: Layout, state: State, belief: NDArray, fixed: NDArray, place: int) -> float:
    """ln Σ_{allowed s} exp(Σ h·s) for the check at this `place` in the layout.

    `belief` holds each bit's total LLR, and `fixed` marks the bits that cannot flip.
    """
    block, check = divmod(place, BLOCK)
    # Whether the check fails if every bit follows its field. An odd number must then go against.
    violated = state.syndrome_signs[place] < 0
    # The weights of an even and an odd number of bits going against, in units of exp(log_scale).
    even, odd, log_scale = 1.0, 0.0, 0.0
    weakest = math.inf
    for edge in range(layout.block_start[block] + check, layout.block_start[block + 1], BLOCK):
        bit = layout.edge_bit[edge]
        field = belief[bit] - state.messages[edge]
        violated ^= field < 0
        if fixed[bit]:
            continue
        against, weakest = math.exp(-min(abs(field), _LARGEST_EXPONENT)), min(weakest, abs(field))
        even, odd = even + odd * against, odd + even * against
        log_scale += abs(field) / 2
        if even > _RESCALE_ABOVE:
            even, odd, log_scale = 1.0, odd / even, log_scale + math.log(even)
    if violated and _LARGEST_EXPONENT < weakest < math.inf:
        return log_scale - weakest  # the odd weights are beyond float64, and the largest will do
    return log_scale + np.log(odd if violated else even)
