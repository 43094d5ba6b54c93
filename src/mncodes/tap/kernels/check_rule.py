"""The sum-product rule of a check, tanh(out/2) = Π tanh(in/2), to float32 accuracy throughout.

A tanh rounds to 1 beyond an LLR of 17, and a likelihood ratio loses an LLR of 1e-12. So a check
works on each field's *coth excess*,

    v = coth(|LLR|/2) − 1 = 2/(exp|LLR| − 1),

which keeps its relative accuracy at both ends. The rule multiplies the values of 1 + v, so two
excesses combine to v + v′ + vv′: a sum of positive terms, in which nothing cancels. An excess is
tiny, but never 0, for a certain bit, and is infinite for an LLR of exactly 0.

Each function acts on all lanes of a vector, and `a.times_plus(b, c)` is a·b + c. The exponential
and the logarithm split off a power of two through a float's bit pattern (`bits`, and back by
`as_floats`): a sign, 8 bits of exponent + 127, and 23 of mantissa. A polynomial does the rest.
`@lanewise(results=1)` lets kernels call a function of vectors that returns one vector.
"""

import math

from mncodes.kernels.lanes import Vector, lanewise

CERTAIN_LLR = 80.0
"""The most that this rule hears or says: an error probability of 2e-35, near float32's limit."""

LEAST_EXCESS = 2 * math.exp(-CERTAIN_LLR)
"""The coth excess of a certain bit."""

_LN2 = math.log(2)
_MANTISSA_BITS = 23
_EXPONENT_MASK = 0x7F800000

_ROUNDER = 1.5 * 2**_MANTISSA_BITS + 126
"""Floats of this size are whole numbers, so adding it rounds to an integer k. The lowest bits of
the sum are then k + 126, which is the stored exponent of 2^k/2."""


def _square(value: Vector) -> Vector:
    """value² + 1e-30. The offset is lost in every sum, and keeps out slow subnormal numbers."""
    return value.times_plus(value, 1e-30)


@lanewise(results=1)
def coth_excess_of(llr: Vector) -> Vector:
    """2/(exp|llr| − 1), with |llr| capped at CERTAIN_LLR."""
    size = abs(llr).at_most(CERTAIN_LLR)
    # exp(size) = 2·half·exp(rest), with half a power of two and |rest| ≤ ln(2)/2.
    rounded = size.times_plus(1 / _LN2, _ROUNDER)
    half = (rounded.bits() << _MANTISSA_BITS).as_floats()
    rest = (rounded - _ROUNDER).times_plus(-_LN2, size)
    # ratio = 2·rest/(exp(rest) − 1) ≈ 2 − rest + rest²/6 − rest⁴/360, with the coefficients
    # adjusted for the least worst error (minimax), 5e-9.
    square = _square(rest)
    ratio = square.times_plus(-0.0027667466, 0.16666626).times_plus(square, 2.0 - rest)
    # Put exp(rest) = 1 + 2·rest/ratio into 2/(2·half·exp(rest) − 1).
    return ratio / (half - 0.5).times_plus(ratio, half * (rest + rest))


@lanewise(results=1)
def combine(excess: Vector, other: Vector) -> Vector:
    """The coth excess of the parity of two independent bits: v + v′ + vv′."""
    return other.times_plus(excess + 1.0, excess)


@lanewise(results=1)
def llr_of(excess: Vector, sign: Vector) -> Vector:
    """The LLR that has this coth excess, ln((excess + 2)/excess), with the sign of `sign`."""
    top = excess + 2.0
    # scaled = excess·2^k is as near to the top as a power of two can bring it. `exponent` holds
    # k·2^23, and half a step is added so that the mask rounds to the nearest.
    exponent = (top.bits() - excess.bits() + (1 << _MANTISSA_BITS - 1)) & _EXPONENT_MASK
    scaled = (excess.bits() + exponent).as_floats()
    # ln(top/scaled) = 2·atanh(s) ≈ s·(2 + 2s²/3 + 2s⁴/5), with minimax coefficients for |s| ≤ 0.2.
    s = (excess - scaled + 2.0) / (top + scaled)
    square = _square(s)
    series = square.times_plus(0.4165084, 0.6664595).times_plus(square, 2.0)
    size = series.times_plus(s, exponent.to_floats() * (_LN2 / 2**_MANTISSA_BITS))
    # An infinite excess has given NaN, and means an LLR of 0.
    return size.nan_to_zero().with_sign_of(sign)


@lanewise(results=1)
def no_smaller_than(llr: Vector, size: Vector) -> Vector:
    """The LLR, raised to this size if it is smaller. It keeps its sign."""
    return abs(llr).at_least(size).with_sign_of(llr)


@lanewise(results=1)
def add(a: Vector, b: Vector) -> Vector:
    """a + b. Kernels can compute with vectors only through functions that `lanewise` wraps."""
    return a + b


@lanewise(results=1)
def add_scaled(a: Vector, factor: Vector, b: Vector) -> Vector:
    """a + factor·b"""
    return b.times_plus(factor, a)
