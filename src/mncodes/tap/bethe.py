"""The Bethe free energy: Eq. 6 with sums over one graph in place of integrals."""

import math

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.tap.kernels.layout import BLOCK, Layout
from mncodes.tap.kernels.sweep import State

_FIXED = 1e6
"""Stands in for an infinite prior, which no sum of messages can rival."""


def log_partition(layout: Layout, state: State) -> float:
    """ln Z for weights exp(Σ F·s), with F half the prior LLR. Exact on a tree.

    With H a bit's total field and h its field without one check, the terms of Eq. 6 add up to
    Σ_bits (1 − degree)·ln 2cosh H + Σ_checks ln Σ_{allowed s} exp(Σ h·s).
    A bit with an infinite prior is no variable, and has weight 1.
    """
    prior = state.prior.astype(np.float64)
    fixed = np.isinf(prior)
    belief = np.where(fixed, np.sign(prior) * _FIXED, prior)
    return _sum_of_terms(layout, state, belief, fixed, np.zeros(belief.size, np.int64))


@kernel
def _sum_of_terms(
    layout: Layout, state: State, belief: NDArray, fixed: NDArray, degree: NDArray
) -> float:
    for edge in range(state.messages.size):
        bit = layout.edge_bit[edge]
        degree[bit] += 1
        if not fixed[bit]:
            belief[bit] += state.messages[edge]
    total = 0.0
    for bit in range(layout.bits):
        if not fixed[bit]:
            size = abs(belief[bit])
            total += (1 - degree[bit]) * (size / 2 + math.log1p(math.exp(-size)))
    for place in range(layout.check_row.size):
        total += _check_term(layout, state, belief, fixed, place)
    return total


@subroutine
def _check_term(layout: Layout, state: State, belief: NDArray, fixed: NDArray, place: int) -> float:
    block, check = divmod(place, BLOCK)
    violated = state.signs[place] < 0
    # The weights of an even and an odd number of bits going against their fields.
    even, odd, log_scale = 1.0, 0.0, 0.0
    for edge in range(layout.block_start[block] + check, layout.block_start[block + 1], BLOCK):
        bit = layout.edge_bit[edge]
        field = belief[bit] - state.messages[edge]
        violated ^= field < 0
        if fixed[bit]:
            continue
        against = math.exp(-min(abs(field), 700.0))
        even, odd = even + odd * against, odd + even * against
        log_scale += abs(field) / 2
        if even > 1e100:
            even, odd, log_scale = 1.0, odd / even, log_scale + math.log(even)
    return log_scale + np.log(odd if violated else even)
