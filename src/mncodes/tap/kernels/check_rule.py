"""The sum-product rule of a check, tanh(out/2) = Π tanh(in/2), to float32 accuracy throughout.

A tanh rounds to 1 beyond an LLR of 17, and a likelihood ratio loses an LLR of 1e-12. So a check
works on each message's doubt, v = 2/(exp|LLR| − 1), which keeps its relative accuracy at both
ends. Since 1/tanh(|LLR|/2) = 1 + v, two doubts combine to v + v′ + vv′: a sum of positive
terms, in which nothing cancels. A doubt is never 0, and is infinite for an LLR of exactly 0.
"""

import math

from mncodes.kernels.lanes import Vector, lanewise

CERTAIN_LLR = 80.0
"""The most that a check hears or says: an error probability of 2e-35, near float32's limit."""

LEAST_DOUBT = 2 * math.exp(-CERTAIN_LLR)

_LN2 = math.log(2)
_MANTISSA_BITS = 23
_EXPONENT_MASK = 0x7F800000
# Adding this rounds to an integer k, and leaves the biased exponent of 2^k/2 in the lowest bits.
_ROUNDER = 1.5 * 2**_MANTISSA_BITS + 126


def _square(value: Vector) -> Vector:
    """Never subnormal, which some processors are slow at. The offset is lost in every sum."""
    return value.times_plus(value, 1e-30)


@lanewise(results=1)
def doubt_of(llr: Vector) -> Vector:
    size = abs(llr).at_most(CERTAIN_LLR)
    # exp(size) = 2·half·exp(rest), with half a power of two and |rest| ≤ ln(2)/2.
    rounded = size.times_plus(1 / _LN2, _ROUNDER)
    half = (rounded.bits() << _MANTISSA_BITS).as_floats()
    rest = (rounded - _ROUNDER).times_plus(-_LN2, size)
    # ratio = 2·rest/(exp(rest) − 1), by a minimax polynomial good to 5e-9.
    square = _square(rest)
    ratio = square.times_plus(-0.0027667466, 0.16666626).times_plus(square, 2.0 - rest)
    return ratio / (half - 0.5).times_plus(ratio, half * (rest + rest))


@lanewise(results=1)
def combine(doubt: Vector, other: Vector) -> Vector:
    """The doubt about the parity of two independent bits."""
    return other.times_plus(doubt + 1.0, doubt)


@lanewise(results=1)
def llr_of(doubt: Vector, sign: Vector) -> Vector:
    """ln((doubt + 2)/doubt), with the sign of `sign`."""
    top = doubt + 2.0
    # Scale the doubt by the power of two that brings it closest to the top.
    exponent = (top.bits() - doubt.bits() + (1 << _MANTISSA_BITS - 1)) & _EXPONENT_MASK
    scaled = (doubt.bits() + exponent).as_floats()
    # ln(top/scaled) = 2·atanh(s) with |s| ≤ 0.2, by a minimax polynomial.
    s = (doubt - scaled + 2.0) / (top + scaled)
    square = _square(s)
    series = square.times_plus(0.4165084, 0.6664595).times_plus(square, 2.0)
    size = series.times_plus(s, exponent.to_floats() * (_LN2 / 2**_MANTISSA_BITS))
    return size.nan_to_zero().with_sign_of(sign)


@lanewise(results=1)
def add(a: Vector, b: Vector) -> Vector:
    return a + b


@lanewise(results=1)
def add_scaled(a: Vector, factor: Vector, b: Vector) -> Vector:
    """a + factor·b"""
    return b.times_plus(factor, a)
