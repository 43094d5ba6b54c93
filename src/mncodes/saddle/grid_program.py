"""One iteration on the grid, broken into steps that each take two densities.

An update makes a density the mixture of some terms. A `Term` has a weight and `inputs`, the numbers
of the densities from which a check or a bit draws. The grid can only *convolve* two densities (find
that of a rule's result on a draw from each) and add them up. Convolutions are the whole cost. Both
rules are associative and commutative, so many can be saved:

- every partial result keeps a row of its own, after those of the equations, and is used again;
- many draws from one density are built by squaring;
- terms with a part in common are mixed first, and convolved with that part once.

For example x̂ = x·y₁y₂y₃y₄ takes three convolutions: ρ∗ρ, that with itself, and that with π.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.saddle.equations import PRIOR_DENSITY, Equations, Rule, Term

CHECK, BIT, SET, ADD = range(4)

_STEP = np.dtype(
    [
        # CHECK, BIT: target = left ∗ right, by that rule. SET: target = factor·left. ADD: +=.
        ("operation", np.int64),
        ("target", np.int64),
        ("left", np.int64),
        ("right", np.int64),
        ("factor", np.float64),
    ],
    align=True,
)

_FEW_DENSITIES = 3
"""A node that draws from at most so many, as in every regular code, is built from their powers.
One with more, as in a protograph, has few draws from each, and gains more from `_leave_one_out`."""

Inputs = tuple[int, ...]
"""The numbers of densities, one for each draw."""


class Program(NamedTuple):
    """An iteration, and what its stopping rules look at."""

    steps: NDArray[np.void]
    """Records of `_STEP`, whose target, left and right are rows of the solver's densities."""
    state: NDArray[np.int64]
    """The densities that bits send."""
    posterior_weights: NDArray[np.float64]
    """The share of each kind of bit by which decoding is judged."""
    posterior_draws: NDArray[np.int64]
    """[kind, density]: how many draws such a bit's posterior takes from that density."""


class _Part(NamedTuple):
    """One summand of a mixture: `weight` times the density in this `row`."""

    weight: float
    row: int


def compile_program(equations: Equations, is_unbiased: bool) -> tuple[Program, int]:
    """The program, and how many rows of densities it needs, with its partial results.

    `is_unbiased` says that the message bits' prior is blank.
    """
    # An unbiased prior changes nothing at a bit, and need not be convolved.
    blank = (PRIOR_DENSITY["message"],) if is_unbiased else ()
    compiler = _Compiler(equations.density_count, blank)
    for target, rule, terms in equations.updates:
        compiler.add_update(target, rule, terms)
    judged = _judged_bits(equations)
    program = Program(
        steps=np.array(compiler.steps, _STEP),
        state=np.array(list(equations.roles), np.int64),
        posterior_weights=np.array([term.weight for term in judged]),
        posterior_draws=np.array(
            [np.bincount(term.inputs, minlength=equations.density_count) for term in judged]
        ),
    )
    return program, compiler.rows


def _judged_bits(equations: Equations) -> list[Term]:
    """The posteriors by which decoding is judged, a term for each kind of scored bit.

    A bit with just one input that is certain at the ferromagnet, like one of weight 1, only follows
    the others, and far behind. It is left out, unless all are such.
    """
    leading = [
        term
        for term in equations.posterior
        if sum(density in equations.certain for density in term.inputs) != 1
    ]
    return leading or equations.posterior


class _Compiler:
    """Collects `steps`. A method that returns a row first appends the steps that compute it."""

    def __init__(self, density_count: int, blank: Inputs) -> None:
        self.rows = density_count
        self.steps: list[tuple[int, int, int, int, float]] = []
        """In the order of `_STEP`'s fields."""
        self._blank = blank
        """Densities that hold only x = 0, and are drawn from only by bits."""
        self._computed: dict[tuple[Rule, Inputs], int] = {}
        """The row of each partial result so far."""

    def add_update(self, target: int, rule: Rule, terms: list[Term]) -> None:
        """Append the steps that make row `target` the mixture of the terms."""
        if len(terms) == 1:
            self._add_up(target, [_Part(terms[0].weight, self._combine(rule, terms[0].inputs))])
        else:
            self._add_up(target, self._factored(rule, terms))

    def _factored(self, rule: Rule, terms: list[Term]) -> list[_Part]:
        """Parts that add up to the terms' mixture, with common halves taken out.

        Convolution is linear, even on the grid: u·(a∗c) + v·(b∗c) = (u·a + v·b)∗c.
        """
        parts, halved = [], []
        for weight, inputs in terms:
            draws = self._informative(inputs)
            if 2 <= len(set(draws)) <= _FEW_DENSITIES:
                halved.append((weight, _halves(draws)))
            else:
                parts.append(_Part(weight, self._combine(rule, inputs)))
        # Take out the first halves or the second, whichever have fewer distinct values.
        side = min((0, 1), key=lambda side: len({halves[side] for _, halves in halved}))
        for common in dict.fromkeys(halves[side] for _, halves in halved):
            other_halves = [
                _Part(weight, self._combine(rule, halves[1 - side]))
                for weight, halves in halved
                if halves[side] == common
            ]
            mixture = self._new_row()
            self._add_up(mixture, other_halves)
            parts.append(_Part(1.0, self._convolve(rule, mixture, self._combine(rule, common))))
        return parts

    def _combine(self, rule: Rule, inputs: Inputs) -> int:
        """The row of the rule's result on these draws."""
        draws = self._informative(inputs) or inputs
        if len(set(draws)) > _FEW_DENSITIES:
            return self._leave_one_out(rule, tuple(sorted(draws)))
        if len(draws) > 1 and (rule, draws) not in self._computed:
            first, second = _halves(draws)
            self._join(rule, draws, self._combine(rule, first), self._combine(rule, second))
        return self._row_of(rule, draws)

    def _leave_one_out(self, rule: Rule, draws: Inputs) -> int:
        """The row of the rule's result on these draws, which are in rising order.

        A node of many edge types asks for all its inputs but one, for each in turn. The first
        request builds every suffix; each later one joins a prefix to one of those.
        """
        last = len(draws) - 1
        # Where the longest suffix that is at hand begins. The last draw alone always is.
        cut = next((i for i in range(last) if (rule, draws[i:]) in self._computed), last)
        is_first_request = cut == last and (rule, draws[: last - 1]) not in self._computed
        if is_first_request:
            for i in reversed(range(last)):
                self._join(rule, draws[i:], draws[i], self._row_of(rule, draws[i + 1 :]))
        elif cut > 0:
            for i in range(1, cut):
                self._join(rule, draws[: i + 1], self._row_of(rule, draws[:i]), draws[i])
            prefix, suffix = self._row_of(rule, draws[:cut]), self._row_of(rule, draws[cut:])
            self._join(rule, draws, prefix, suffix)
        return self._row_of(rule, draws)

    def _informative(self, inputs: Inputs) -> Inputs:
        """The draws that are not blank, in falling order."""
        return tuple(sorted((row for row in inputs if row not in self._blank), reverse=True))

    def _row_of(self, rule: Rule, draws: Inputs) -> int:
        """The row of a result that is already computed."""
        return draws[0] if len(draws) == 1 else self._computed[rule, draws]

    def _join(self, rule: Rule, draws: Inputs, left: int, right: int) -> None:
        """Compute the result on `draws` from the rows of two parts of it, unless it is at hand."""
        if (rule, draws) not in self._computed:
            self._computed[rule, draws] = self._convolve(rule, left, right)

    def _convolve(self, rule: Rule, left: int, right: int) -> int:
        """A new row, for the convolution of the rows `left` and `right` by this rule."""
        target = self._new_row()
        self.steps.append((BIT if rule == "bit" else CHECK, target, left, right, 1.0))
        return target

    def _add_up(self, target: int, parts: list[_Part]) -> None:
        """Append the steps that set row `target` to the weighted sum of the parts."""
        for index, (weight, row) in enumerate(parts):
            self.steps.append((SET if index == 0 else ADD, target, row, row, weight))

    def _new_row(self) -> int:
        self.rows += 1
        return self.rows - 1


def _halves(draws: Inputs) -> tuple[Inputs, Inputs]:
    """Two or more sorted draws, cut before those from the last density.

    If all are from one density, the first half is the largest power of two that leaves some over.
    """
    if draws[0] != draws[-1]:
        cut = draws.index(draws[-1])
    else:
        cut = 2 ** math.floor(math.log2(len(draws) - 1))
    return draws[:cut], draws[cut:]
