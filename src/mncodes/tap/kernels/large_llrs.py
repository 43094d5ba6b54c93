"""The rule of a check for frames with priors too large for `check_rule`.

That rule saturates at CERTAIN_LLR, so a prior of 200 would outvote any check. But where all other
fields h of a check are large, its message has the size

    |u| = −ln Σ exp(−|h|),

up to terms of the order of exp(−|h|). A shift of all those fields then only shifts the result. So
they are moved down into the range of `check_rule`, until the least of them is at `_SHIFTED`.

A frame with a large prior gets this size wherever it is the greater one. Its messages then saturate
at a *ceiling* that is far above all its finite priors. Any other frame has the ceiling 0.
"""

import math

import numpy as np

from mncodes.kernels.jit import kernel
from mncodes.kernels.lanes import ALL_LANES, WIDTH, Vector, lanewise, load, splat, store, zero_lanes
from mncodes.tap.kernels.check_rule import CERTAIN_LLR, add, coth_excess_of, llr_of
from mncodes.tap.kernels.state import Floats

_LARGE_PRIOR = CERTAIN_LLR / 2
"""Up to here, a saturated message outvotes a prior with as much to spare."""

_LARGE_BESIDE_CERTAIN = CERTAIN_LLR / 8
"""The same in a frame with an infinite prior, whose message must outvote many others at once."""

_LARGE_FIELD = CERTAIN_LLR - 20
"""From here on the formula above is exact in float32, and up to here `check_rule` is."""

_SHIFTED = 20.0
_UNIT = 2 / math.expm1(_SHIFTED)
"""An LLR from which on coth excesses simply add up in float32, and its coth excess."""

_HEADROOM = 64
"""The ceiling over the largest prior. Much more, and rounding would lose the prior in a belief."""

_HIGHEST_CEILING = 1e35
"""A thousand such messages still add up within float32."""

_SIZE_BITS, _INFINITY_BITS = 0x7FFFFFFF, 0x7F800000


@kernel
def ceiling_of(prior: Floats) -> float:
    """The ceiling of a frame with these priors."""
    # Sizes are ordered as their bit patterns are, and a loop on those can be vectorised.
    of_all = of_finite = np.int32(0)
    for bit in range(prior.size):
        size = np.int32(np.float32(prior[bit]).view(np.int32) & _SIZE_BITS)
        of_all = max(of_all, size)
        of_finite = max(of_finite, size if size < _INFINITY_BITS else np.int32(0))
    largest = float(np.int32(of_finite).view(np.float32))
    if largest <= (_LARGE_PRIOR if of_all == of_finite else _LARGE_BESIDE_CERTAIN):
        return 0.0
    return min(_HEADROOM * largest, _HIGHEST_CEILING)


@kernel
def size_large_messages(
    sizes: Floats, ceilings: Floats, fields: Floats, first: int, degree: int, row: int
) -> None:
    """Fill `sizes` for the block whose cavity fields start at fields[first], in rows of `row`.

    An edge gets the size of its message if all other fields of its check are large, and else 0.
    `ceilings` has that of each lane's frame.
    """
    ceiling = load(ceilings, 0)
    for column in range(0, row, WIDTH):
        places = range(column, degree * row, row)
        least = second = ceiling
        for place in places:
            least, second = _two_least(least, second, load(fields, first + place))
        if zero_lanes(_if_large(second, second)) == ALL_LANES:
            for place in places:
                store(sizes, place, splat(0.0))
            continue
        # The coth excesses of all fields but the weakest, with the second weakest at _SHIFTED.
        rest = splat(-_UNIT)
        for place in places:
            excess = coth_excess_of(_shifted(load(fields, first + place), second))
            store(sizes, place, excess)
            rest = add(rest, excess)
        of_second = coth_excess_of(_shifted(second, least))
        for place in places:
            field, own = load(fields, first + place), load(sizes, place)
            weakest, total = _of_others(field, own, least, second, rest, of_second)
            store(sizes, place, _if_large(weakest, _unshifted(llr_of(total, total), weakest)))


@lanewise(results=2)
def _two_least(least: Vector, second: Vector, field: Vector) -> tuple[Vector, Vector]:
    """The two least sizes so far, once this field has been seen too."""
    return abs(field).at_most(least), abs(field).at_least(least).at_most(second)


@lanewise(results=1)
def _shifted(field: Vector, weakest: Vector) -> Vector:
    """The field's size, shifted as `weakest` is to _SHIFTED. One below that counts as equal."""
    return (abs(field) - weakest).at_least(0.0) + _SHIFTED


@lanewise(results=1)
def _unshifted(size: Vector, weakest: Vector) -> Vector:
    return size - _SHIFTED + weakest


@lanewise(results=2)
def _of_others(
    field: Vector, own: Vector, least: Vector, second: Vector, rest: Vector, of_second: Vector
) -> tuple[Vector, Vector]:
    """The weakest of an edge's other fields, and their coth excess with that one at _SHIFTED.

    `own` is the edge's part of `rest`, and `of_second` the second weakest's with the least shifted.
    """
    with_least = (rest - own).at_least(0.0).times_plus(of_second * (1 / _UNIT), _UNIT)
    return (
        least.choose("<", abs(field), least, second),
        least.choose("<", abs(field), with_least, rest.at_least(_UNIT)),
    )


@lanewise(results=1)
def _if_large(weakest: Vector, size: Vector) -> Vector:
    return weakest.choose(">", _LARGE_FIELD, size, 0.0)
