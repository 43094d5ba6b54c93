"""The sum-product rule of a check, tanh(out/2) = Π tanh(in/2), to float32 accuracy throughout.

A tanh rounds to 1 beyond an LLR of 17, and a likelihood ratio loses an LLR of 1e-12. So a check
works on each message's doubt, w = 1/(exp|LLR| − 1), which keeps its relative accuracy at both
ends. Since 1/tanh(|LLR|/2) = 1 + 2w, two doubts combine to w + w′ + 2ww′: a sum of positive
terms, in which nothing cancels. A doubt is never 0, and is infinite for an LLR of exactly 0.
"""

import math

from mncodes.lanes import Vector, lanewise

CERTAIN_LLR = 80.0
"""The most that a check hears or says: an error probability of 2e-35, near float32's limit."""

LEAST_DOUBT = math.exp(-CERTAIN_LLR)

_LN2 = math.log(2)
_MANTISSA_BITS = 23
_EXPONENT_MASK = 0x7F800000
# Adding this rounds to an integer and leaves a float's biased exponent in the lowest bits.
_ROUNDER = 1.5 * 2**_MANTISSA_BITS + 127


@lanewise(results=1)
def doubt_of(llr: Vector) -> Vector:
    size = abs(llr).at_most(CERTAIN_LLR)
    # exp(size) = scale·exp(rest), with scale a power of two and |rest| ≤ ln(2)/2.
    rounded = size.times_plus(1 / _LN2, _ROUNDER)
    scale = (rounded.bits() << _MANTISSA_BITS).as_floats()
    rest = (rounded - _ROUNDER).times_plus(-_LN2, size)
    # ratio = rest/(exp(rest) − 1), by a minimax polynomial good to 3e-9.
    square = rest * rest
    ratio = square.times_plus(-0.0013833733, 0.08333313).times_plus(
        square, rest.times_plus(-0.5, 1.0)
    )
    return ratio / scale.times_plus(rest, scale.times_plus(ratio, -ratio))


@lanewise(results=1)
def combine(doubt: Vector, other: Vector) -> Vector:
    """The doubt about the parity of two independent bits."""
    return other.times_plus(doubt.times_plus(2.0, 1.0), doubt)


@lanewise(results=1)
def llr_of(doubt: Vector, sign: Vector) -> Vector:
    """ln(1 + 1/doubt), with the sign of `sign`."""
    excess = 1.0 / doubt
    # Twice the power of two nearest to 1 + excess; doubling makes its exponent's bias 128.
    twice = excess.times_plus(math.sqrt(8), math.sqrt(8)).bits() & _EXPONENT_MASK
    # What that power leaves is 2·atanh(s) with |s| ≤ 0.172, by a minimax polynomial.
    difference = twice.as_floats().times_plus(-0.5, 1.0) + excess
    s = difference / (difference + twice.as_floats())
    square = s * s
    series = square.times_plus(0.41203424, 0.6665559).times_plus(square, 2.0)
    octaves = twice.to_floats().times_plus(_LN2 / 2**_MANTISSA_BITS, -128 * _LN2)
    return series.times_plus(s, octaves).with_sign_of(sign)


@lanewise(results=1)
def add(a: Vector, b: Vector) -> Vector:
    return a + b


@lanewise(results=1)
def add_scaled(a: Vector, factor: Vector, b: Vector) -> Vector:
    """a + factor·b"""
    return b.times_plus(factor, a)
