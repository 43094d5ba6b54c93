"""The messages of one block of checks, from the cavity fields that they hear.

A message's size comes from the *coth excess* v = coth(|h|/2) − 1 of each other field h of its
check; `combine` multiplies two values of 1 + v, and `llr_of` turns the result into an LLR. Its
sign is the check's *parity*, the product of the syndrome's sign and those of all its fields,
times the sign of the edge's own field.

A sweep stores the block's excesses in `state.scratch`, calls `leave_one_out`, and then takes each
edge's message from `reply`. The scratch is in rows of `row` floats, 16 for each frame:

    row 0              each check's parity
    row 1 + slot       the excess at that slot of each check
    row 1 + degree …   a vector for each slot: the combined excess of the slots before it
"""

from typing import Any

import numpy as np

from mncodes.kernels.jit import subroutine
from mncodes.kernels.lanes import ALL_LANES, WIDTH, load, splat, store, xor, zero_lanes
from mncodes.tap.kernels.check_rule import LEAST_EXCESS, combine, llr_of, no_smaller_than
from mncodes.tap.kernels.large_llrs import size_large_messages
from mncodes.tap.kernels.state import Floats, State


@subroutine
def leave_one_out(
    state: State, block: int, fields: Floats, first: int, degree: int, row: int
) -> bool:
    """In the scratch, replace each excess by that of its check's other edges, and fill row 0.

    The block's checks have this `degree`, and their cavity fields start at fields[first].
    An edge's own excess may be infinite, and so cannot be taken out of a total. Instead, those
    before it (the prefix) are combined with those after it (the suffix).

    Returns whether some frame has large priors, for which `state.large_sizes` is filled too.
    """
    is_large = zero_lanes(load(state.ceilings, 0)) != ALL_LANES
    if is_large:
        size_large_messages(state.large_sizes, state.ceilings, fields, first, degree, np.int64(row))
    scratch, prefixes = state.scratch, (degree + 1) * row
    for column in range(0, row, WIDTH):
        parity = load(state.syndrome_signs, block * row + column)
        for slot in range(degree):
            parity = xor(parity, load(fields, first + slot * row + column))
        store(scratch, column, parity)
        if degree < 2:
            # A check on a single bit is certain of it.
            store(scratch, row + column, splat(LEAST_EXCESS))
            continue
        # Forwards. The last slot has only a prefix.
        prefix = load(scratch, row + column)
        for slot in range(1, degree - 1):
            store(scratch, prefixes + slot * WIDTH, prefix)
            prefix = combine(load(scratch, (slot + 1) * row + column), prefix)
        suffix = load(scratch, degree * row + column)
        store(scratch, degree * row + column, prefix)
        # Backwards. The first slot has only a suffix.
        for slot in range(degree - 2, 0, -1):
            place = (slot + 1) * row + column
            own = load(scratch, place)
            store(scratch, place, combine(suffix, load(scratch, prefixes + slot * WIDTH)))
            suffix = combine(suffix, own)
        store(scratch, row + column, suffix)
    return is_large


@subroutine
def reply(state: State, fields: Floats, own: int, place: int, row: int, is_large: bool) -> Any:
    """The vector of messages that answers the cavity fields at fields[own], after `leave_one_out`.

    `place` is the vector's offset, in floats, from the start of its block, and `is_large` is what
    `leave_one_out` returned.
    """
    column = place & (row - 1)  # place mod row, which is a power of two
    parity, own_sign = load(state.scratch, column), load(fields, own)
    sign = xor(parity, own_sign)
    messages = llr_of(load(state.scratch, row + place), sign)
    if is_large:
        return no_smaller_than(messages, load(state.large_sizes, place))
    return messages
