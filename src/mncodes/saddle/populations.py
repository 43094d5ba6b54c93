"""Kernels of the Monte Carlo solver, on populations of magnetisations.

`populations` has a row for each density. Its *members* are samples of that density's messages. A
draw from a density is its row read at a random cyclic *shift*: new member i has the parents
i + shift. Each new member still has independent parents, but every old member is used equally
often, which removes most sampling noise and lets the loops run over contiguous memory.

The loops work on a vector of WIDE members at once. `load_wide` and `store` read and write one, at
an offset into the flattened array, and a `lanewise` formula acts on each of its members.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.kernels.lanes import WIDE, WIDTH, Vector, lanewise, load_wide, store

Floats = NDArray[np.float32]

CHUNK = 1024
"""Members handled at once. A row ends with a copy of its first CHUNK, so a read never wraps."""

SATURATED = np.float32(1 - 2**-23)
"""The largest magnitude, so that two messages never contradict each other outright."""

_FACTORS_IN_RANGE = 32
"""After so many inputs a fraction is divided out, before its parts overflow. Each input can
double them, and a float32 ends at 2¹²⁸."""


class RecipeTerm(NamedTuple):
    """One part of the mixture that updates a density."""

    is_bit: bool
    """Whether it follows the bit rule, or else the check rule."""
    is_last: bool
    """Whether it completes its update."""
    target: int
    """The density that it updates."""
    first_input: int
    end_input: int
    """It draws from the densities `Recipe.inputs[first_input:end_input]`."""
    first_member: int
    end_member: int
    """It makes the new members from `first_member` up to `end_member`."""


RECIPE_TERM = np.dtype([(field, np.int64) for field in RecipeTerm._fields], align=True)
"""The same fields, in an array."""


class Recipe(NamedTuple):
    """A list of updates, in arrays that a kernel can read."""

    terms: NDArray[np.void]
    """Records of `RECIPE_TERM`, update after update."""
    inputs: NDArray[np.int64]
    """The density of each draw, term after term."""


def sweep(
    recipe: Recipe, shifts: NDArray, populations: Floats, shuffle: NDArray, work: Floats
) -> None:
    """Update `populations` in place, by running the recipe once for each row of `shifts`.

    Such a row has a shift for each of the recipe's inputs. `shuffle` is a permutation of the
    members, and `work` is scratch space as long as a row of `populations`.
    """
    _sweep(recipe, shifts, populations, shuffle, work, np.empty_like(recipe.inputs))


@kernel
def _sweep(
    recipe: Recipe,
    shifts: NDArray,
    populations: Floats,
    shuffle: NDArray,
    work: Floats,
    starts: NDArray,
) -> None:
    """The loops of `sweep`. `starts` is scratch space, for where each input's chunk begins."""
    size = shuffle.size
    for iteration in range(shifts.shape[0]):
        for index in range(recipe.terms.size):
            term = recipe.terms[index]
            first_input, draws = term["first_input"], term["end_input"] - term["first_input"]
            begin, end = term["first_member"], term["end_member"]
            is_bit, is_last, target = term["is_bit"], term["is_last"], populations[term["target"]]
            is_mixture = begin > 0 or not is_last
            out = work if is_mixture else target
            for member in range(begin, end, CHUNK):
                for k in range(draws):
                    parent = _wrap(populations, member + shifts[iteration, first_input + k])
                    starts[k] = recipe.inputs[first_input + k] * populations.shape[1] + parent
                # The last vector may reach past the end, into members that are written later.
                for place in range(0, min(CHUNK, end - member), WIDE):
                    if is_bit:
                        new = _add_fields(populations, starts, draws, place)
                    else:
                        new = _multiply(populations, starts, draws, place)
                    store(out, member + place, new)
            if is_last:
                # The parts of a mixture lie side by side, and a shifted read must see them all.
                if is_mixture:
                    for i in range(size):
                        target[i] = work[shuffle[i]]
                for i in range(CHUNK):
                    target[size + i] = target[i]


@subroutine
def _wrap(populations: Floats, position: int) -> int:
    """The position modulo the number of members."""
    return position % (populations.shape[1] - CHUNK)


@subroutine
def _multiply(populations: Floats, starts: NDArray, draws: int, place: int) -> Any:
    """The check rule, Π x, for a vector of members. Draw k is read at `starts[k] + place`."""
    product = load_wide(populations, starts[0] + place)
    for k in range(1, draws):
        product = _times(product, load_wide(populations, starts[k] + place))
    return product


@subroutine
def _add_fields(populations: Floats, starts: NDArray, draws: int, place: int) -> Any:
    """The bit rule, tanh(Σ atanh x), for a vector. Draw k is read at `starts[k] + place`.

    The result so far is kept as a fraction, above/below, so that it needs no logarithm.
    """
    above = load_wide(populations, starts[0] + place)
    for first in range(1, draws, _FACTORS_IN_RANGE):
        below = _ones_like(above)
        for k in range(first, min(first + _FACTORS_IN_RANGE, draws)):
            above, below = _add_field(above, below, load_wide(populations, starts[k] + place))
        above = _ratio(above, below)
    return above


@lanewise(results=1)
def _ones_like(a: Vector) -> Vector:
    # Clipping from both sides makes a constant vector of the same width.
    return a.at_most(1.0).at_least(1.0)


@lanewise(results=1)
def _times(a: Vector, b: Vector) -> Vector:
    return a * b


@lanewise(results=2)
def _add_field(above: Vector, below: Vector, x: Vector) -> tuple[Vector, Vector]:
    """The fraction t = above/below with x added: tanh(atanh t + atanh x) = (t + x)/(1 + t·x)."""
    return above + below * x, below + above * x


@lanewise(results=1)
def _ratio(above: Vector, below: Vector) -> Vector:
    """above/below, within ±SATURATED. The floor, near the least float32, keeps 0/0 away."""
    return (above / below.at_least(1e-37)).at_least(-float(SATURATED)).at_most(float(SATURATED))


def mean_square(values: Floats) -> float:
    """⟨x²⟩, without the last few values that do not fill a vector of WIDTH.

    A sum for each place in the vector keeps the order of additions the same on every processor.
    """
    whole, sums = values.size // WIDTH * WIDTH, np.zeros(WIDTH)
    _add_squares(values[:whole], sums)
    return math.fsum(sums) / max(whole, 1)


@kernel
def _add_squares(values: Floats, sums: NDArray) -> None:
    """Add the square of value i to `sums[i % WIDTH]`."""
    for first in range(0, values.size, WIDTH):
        part = values[first:]
        for lane in range(WIDTH):
            sums[lane] += np.float64(part[lane]) ** 2


def mean_log(populations: Floats, inputs: NDArray, shifts: NDArray, is_bit: bool) -> float:
    """An integral of Eq. 6: ⟨ln ½[Π(1 + x) + Π(1 − x)]⟩ for a bit, else ⟨ln(1 + Πx)⟩.

    The products have a draw from each density in `inputs`, at its entry of `shifts`.
    """
    return _mean_log(populations, inputs, shifts, is_bit, *np.empty((2, CHUNK)))


@kernel
def _mean_log(
    populations: Floats, inputs: NDArray, shifts: NDArray, is_bit: bool, up: NDArray, down: NDArray
) -> float:
    """The loops of `mean_log`. `up` and `down` are scratch space for a chunk's two summands:
    ½Π(1 + x) and ½Π(1 − x) for a bit, else 1 and Πx.
    """
    size = populations.shape[1] - CHUNK
    total, product = 0.0, 1.0
    for member in range(0, size, CHUNK):
        count = min(CHUNK, size - member)
        up[:] = 0.5 if is_bit else 1.0
        down[:] = up[0]
        for k in range(inputs.size):
            x = populations[inputs[k], _wrap(populations, member + shifts[k]) :]
            if is_bit:
                for i in range(count):
                    up[i] *= 1.0 + x[i]
                    down[i] *= 1.0 - x[i]
            else:
                for i in range(count):
                    down[i] *= x[i]
        # One logarithm serves a long run of factors: until their product nears the range of a
        # float64. The floor keeps the logarithm finite if a value has underflowed to 0.
        for i in range(count):
            value = up[i] + down[i]
            if 1e-200 < product * value < 1e200:
                product *= value
            else:
                total += math.log(product) + math.log(max(value, 1e-300))
                product = 1.0
    return (total + math.log(product)) / size
