"""The grid solver's compiled loop, and the rules by which it stops.

`densities` has a row of weights on the grid of |x| for each density, and then for partial results.
A `Program` lists the `steps` that update them, and the densities of the `state`. After each
iteration a density is summed up by its Bhattacharyya parameter, and by its knowledge, 1 less that.
Both are kept, since either may be too small to be found from the other. The loop stops when it is

- *at rest*: the state no longer moves (`_is_at_rest`); or
- *decoded and polished*. It is decoded when the posteriors are all but certain, and the state is
  not losing ground (`_is_gaining`). Both are needed: message bits of high weight can be sure while
  the noise bits are still slipping, and will drag them down. Polishing then goes on until every
  message is all but certain too, so that the free energy is the ferromagnet's.
"""

import numpy as np
from numpy.typing import NDArray

from mncodes.kernels.jit import kernel, subroutine
from mncodes.saddle.grid_program import ADD, BIT, CHECK, Program
from mncodes.saddle.mixtures import Table, Weights, convolve

_ALL_BUT_CERTAIN = 1e-7
"""A Bhattacharyya parameter. It bounds the chance of an error, so the overlap is 1 to 7 digits."""

_MAX_POLISH = 200
"""Iterations allowed after decoding. Some messages never become certain, so there must be a cap."""

_ROUNDING_STEP = 1e-14
"""A change of knowledge that rounding alone can cause, and that counts as rest at any tolerance."""

_LEAST_LOSS = 1e-12
"""A fall of knowledge that is well clear of rounding, and so counts as losing ground."""

_NEGLIGIBLE_WEIGHT = 1e-100
"""Smaller weights become 0, before their products turn into subnormal numbers, which are slow."""


@kernel
def iterate(
    program: Program,
    check_table: Table,
    bit_table: Table,
    point_bhattacharyya: Weights,
    densities: Weights,
    pairs: Weights,
    max_iterations: int,
    tolerance: float,
    history: Weights,
    watched: NDArray[np.int64],
    work: Weights,
) -> tuple[int, bool, bool]:
    """The iterations made, whether they ended decoded, and whether at rest. Updates `densities`.

    The tables hold the two rules on the grid, and `point_bhattacharyya` is sqrt(1 − x²) at each of
    its points. `history`, as far as it reaches, receives the mean knowledge of the `watched`
    densities after each iteration. `pairs` and `work` are scratch space. `work` has three rows,
    with an entry for each density of the equations, and comes filled with −1: the first iteration
    then seems a large gain, and is not taken for rest.
    """
    bhattacharyya, knowledge, knowledge_before = work[0], work[1], work[2]
    decoded, polished = False, 0
    for iteration in range(1, max_iterations + 1):
        _run_steps(program, check_table, bit_table, densities, pairs)
        for row in range(knowledge.size):
            knowledge_before[row] = knowledge[row]
            bhattacharyya[row], knowledge[row] = _normalise(densities[row], point_bhattacharyya)
        if iteration <= history.size:
            history[iteration - 1] = 0
            for row in watched:
                history[iteration - 1] += knowledge[row] / watched.size

        at_rest = _is_at_rest(program.state, knowledge_before, knowledge, bhattacharyya, tolerance)
        # Only from the second iteration on can a gain be told from a loss.
        decoded = (
            iteration > 1
            and _posterior_bhattacharyya(program, bhattacharyya) < _ALL_BUT_CERTAIN
            and (at_rest or _is_gaining(program.state, knowledge_before, knowledge))
        )
        if at_rest:
            return iteration, decoded, True
        if decoded:
            polished += 1
            if polished > _MAX_POLISH or _largest(program.state, bhattacharyya) < _ALL_BUT_CERTAIN:
                return iteration, True, False
    return max_iterations, decoded, False


@subroutine
def _is_at_rest(
    state: NDArray, before: Weights, knowledge: Weights, bhattacharyya: Weights, tolerance: float
) -> bool:
    """Whether no density of the state has moved from its knowledge `before`.

    Leaving the paramagnet or the ferromagnet starts slowly, so a step is judged against the
    distance from the nearer one. A negative tolerance is never met.
    """
    at_rest = tolerance >= 0
    for row in state:
        distance = min(knowledge[row], bhattacharyya[row])
        at_rest &= abs(knowledge[row] - before[row]) <= tolerance * distance + _ROUNDING_STEP
    return at_rest


@subroutine
def _is_gaining(state: NDArray, before: Weights, knowledge: Weights) -> bool:
    """Whether no density of the state has less knowledge than `before`."""
    is_gaining = True
    for row in state:
        is_gaining &= knowledge[row] - before[row] > -_LEAST_LOSS
    return is_gaining


@subroutine
def _largest(state: NDArray, bhattacharyya: Weights) -> float:
    largest = 0.0
    for row in state:
        largest = max(largest, bhattacharyya[row])
    return largest


@subroutine
def _posterior_bhattacharyya(program: Program, bhattacharyya: Weights) -> float:
    """The posteriors' Bhattacharyya parameter, summed over the kinds of bit with their shares.

    It needs no convolution: at a bit, the parameters of the densities that it draws from multiply.
    """
    total = 0.0
    for kind, share in enumerate(program.posterior_weights):
        product = share
        for row in range(bhattacharyya.size):
            for _ in range(program.posterior_draws[kind, row]):
                product *= bhattacharyya[row]
        total += product
    return total


@subroutine
def _run_steps(
    program: Program, check_table: Table, bit_table: Table, densities: Weights, pairs: Weights
) -> None:
    """One iteration, on `densities` in place.

    A step convolves two rows by the check rule or the bit rule. Or it takes a multiple of one, and
    adds it to the target, or sets the target to it.
    """
    for index in range(program.steps.size):
        step = program.steps[index]
        operation, factor, target = step["operation"], step["factor"], densities[step["target"]]
        left, right = densities[step["left"]], densities[step["right"]]
        if operation in (CHECK, BIT):
            convolve(bit_table if operation == BIT else check_table, left, right, target, pairs)
            continue
        for i in range(left.size):
            target[i] = factor * left[i] + (target[i] if operation == ADD else 0)


@subroutine
def _normalise(weights: Weights, point_bhattacharyya: Weights) -> tuple[float, float]:
    """A density's Bhattacharyya parameter and its knowledge, each to its full relative accuracy.

    Scales `weights` in place to a total of 1, since a rounding error in it would grow.
    """
    total = bhattacharyya = knowledge = 0.0
    for weight in weights:
        total += weight
    for i in range(weights.size):
        weights[i] = weights[i] / total if weights[i] > _NEGLIGIBLE_WEIGHT else 0
        bhattacharyya += weights[i] * point_bhattacharyya[i]
        knowledge += weights[i] * (1 - point_bhattacharyya[i])
    return bhattacharyya, knowledge
