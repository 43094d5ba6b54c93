"""The deterministic solver of the saddle-point equations (density evolution).

It holds only at Nishimori's condition, and cannot tell a solution from its mirror.
"""

from itertools import groupby
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mncodes.channels import Channel, prior_llr
from mncodes.ensemble import Ensemble
from mncodes.jit import kernel
from mncodes.saddle.equations import PRIOR_POOL, Equations, Rule, Term
from mncodes.saddle.mixtures import Table, Weights, convolve, grid_of_size
from mncodes.scoring import Solution

_CHECK, _BIT, _SET, _ADD = range(4)

_DECODED = 1e-7
"""The ferromagnet is reached once the posterior's mean of sqrt(1 − x²) falls below this."""

_POLISH = 200
"""Further iterations allowed for the noise bits to follow, which the free energy needs."""


class _Program(NamedTuple):
    steps: NDArray[np.int64]
    """Rows of (operation, target, first operand, second operand)."""
    factors: Weights
    state: NDArray[np.int64]
    posterior_weights: Weights
    posterior_inputs: NDArray[np.int64]
    """How many draws each posterior term takes from each pool."""


class _Compiler:
    """Turns terms into two-operand steps, sharing common parts and squaring for powers."""

    def __init__(self, pools: int, blank: tuple[int, ...]) -> None:
        self.pools = pools
        self.steps: list[tuple[int, int, int, int]] = []
        self.factors: list[float] = []
        self._blank = blank
        self._done: dict[tuple[Rule, tuple[int, ...]], int] = {}

    def mix(self, target: int, rule: Rule, terms: list[Term]) -> None:
        for index, term in enumerate(terms):
            source = self.combine(rule, term.inputs)
            self._emit(_ADD if index else _SET, target, source, source, term.weight)

    def combine(self, rule: Rule, inputs: tuple[int, ...]) -> int:
        useful = [pool for pool in inputs if pool not in self._blank]
        inputs = tuple(sorted(useful or inputs, reverse=True))
        if len(inputs) == 1:
            return inputs[0]
        if (rule, inputs) not in self._done:
            runs = [len(list(run)) for _, run in groupby(inputs)]
            cut = (
                len(inputs) - runs[-1] if len(runs) > 1 else 1 << (len(inputs) - 1).bit_length() - 1
            )
            left, right = self.combine(rule, inputs[:cut]), self.combine(rule, inputs[cut:])
            self._done[rule, inputs] = self.pools
            self._emit(_BIT if rule == "bit" else _CHECK, self.pools, left, right, 1.0)
            self.pools += 1
        return self._done[rule, inputs]

    def _emit(self, operation: int, target: int, left: int, right: int, factor: float) -> None:
        self.steps.append((operation, target, left, right))
        self.factors.append(factor)


class GridSolver:
    """Solves one ensemble on `size` + 1 magnitudes. It keeps the last solution's distributions."""

    def __init__(self, ensemble: Ensemble, size: int = 64) -> None:
        self.ensemble, self.equations = ensemble, Equations(ensemble)
        self.grid = grid_of_size(size)
        # An unbiased prior changes nothing, and need not be convolved.
        blank = (PRIOR_POOL["message"],) if ensemble.bias == 0.5 else ()
        compiler = _Compiler(self.equations.pools, blank)
        for update in self.equations.updates:
            compiler.mix(*update)
        posterior = self.equations.posterior
        self._program = _Program(
            steps=np.array(compiler.steps, np.int64),
            factors=np.array(compiler.factors),
            state=np.array(list(self.equations.roles), np.int64),
            posterior_weights=np.array([term.weight for term in posterior]),
            posterior_inputs=np.array(
                [np.bincount(term.inputs, minlength=self.equations.pools) for term in posterior]
            ),
        )
        self.pools = np.zeros((compiler.pools, size + 1))
        self._pairs = np.empty((size + 1) * (size + 2) // 2)
        self._field_energy = 0.0

    def solve(
        self, channel: Channel, known: float, max_iterations: int = 100_000, tolerance: float = 1e-8
    ) -> Solution:
        """Iterate from a start in which each bit is known with probability `known`."""
        self.start(channel, known)
        iterations, decoded, at_rest = self.advance(max_iterations, tolerance)
        return Solution(self.overlap(), self.free_energy(), decoded, iterations, decoded or at_rest)

    def start(self, channel: Channel, known: float) -> None:
        bias = self.ensemble.bias
        priors = {
            "message": (np.array([1, -1]) * prior_llr(bias), np.array([1 - bias, bias])),
            "noise": channel.llr_density(),
            "known": (np.array([np.inf]), np.ones(1)),
        }
        self._field_energy = 0.0
        for role, pool in PRIOR_POOL.items():
            llr, probabilities = priors[role]
            self.pools[pool] = self.grid.weights_of(llr, probabilities)
            mean_field = float(probabilities @ np.where(np.isinf(llr), 0, llr)) / 2
            self._field_energy -= self.ensemble.share_of(role) * mean_field
        for pool, role in self.equations.roles.items():
            self.pools[pool] = (1 - known) * self.pools[PRIOR_POOL[role]]
            self.pools[pool, -1] += known

    def advance(self, iterations: int, tolerance: float = -1.0) -> tuple[int, bool, bool]:
        """Returns the iterations made, and whether they ended at the ferromagnet or at rest."""
        grid = self.grid
        return _iterate(
            self._program,
            grid.check_table,
            grid.bit_table,
            grid.doubt,
            self.pools,
            self._pairs,
            iterations,
            tolerance,
        )

    def knowledge(self) -> float:
        """1 − ⟨sqrt(1 − x²)⟩ of the scored bits' messages: 0 at the paramagnet, 1 when decoded."""
        return float(self.pools[self.equations.scored].mean(axis=0) @ (1 - self.grid.doubt))

    def posteriors(self) -> Weights:
        """The weights of |⟨S⟩|, a row for each kind of scored bit."""
        return np.array([self._combine("bit", term.inputs) for term in self.equations.posterior])

    def overlap(self) -> float:
        # A magnitude x has the right sign with probability (1 + x)/2.
        return float(self._program.posterior_weights @ self.posteriors() @ self.grid.magnitude)

    def free_energy(self) -> float:
        """Eq. 6. At Nishimori's condition each logarithm in it averages to an entropy."""

        def entropy(rule: Rule, terms: list[Term]) -> float:
            return sum(t.weight * self._combine(rule, t.inputs) @ self.grid.entropy for t in terms)

        equations = self.equations
        arriving = [Term(link.weight, link.inputs[:1]) for link in equations.edge_terms]
        checks = entropy("bit", arriving) - entropy("check", equations.check_terms)
        bits = entropy("bit", equations.bit_terms) - entropy("bit", equations.edge_terms)
        return float(self._field_energy - checks - bits)

    def _combine(self, rule: Rule, inputs: tuple[int, ...]) -> Weights:
        table = self.grid.bit_table if rule == "bit" else self.grid.check_table
        result = self.pools[inputs[0]]
        for pool in inputs[1:]:
            result, partial = np.empty_like(result), result
            convolve(table, partial, self.pools[pool], result, self._pairs)
        return result


@kernel
def _iterate(
    program: _Program,
    check_table: Table,
    bit_table: Table,
    doubt: Weights,
    pools: Weights,
    pairs: Weights,
    max_iterations: int,
    tolerance: float,
) -> tuple[int, bool, bool]:
    named = program.posterior_inputs.shape[1]
    doubts, knowledge = np.zeros(named), np.full(named, -1.0)
    before = knowledge.copy()
    decoded, polished = False, 0
    for iteration in range(1, max_iterations + 1):
        for step in range(program.factors.size):
            operation, target = program.steps[step, 0], pools[program.steps[step, 1]]
            a, b = pools[program.steps[step, 2]], pools[program.steps[step, 3]]
            if operation <= _BIT:
                convolve(bit_table if operation == _BIT else check_table, a, b, target, pairs)
                continue
            for i in range(a.size):
                target[i] = program.factors[step] * a[i] + (target[i] if operation == _ADD else 0)

        for pool in range(named):
            weights, total = pools[pool], 0.0
            for weight in weights:
                total += weight
            before[pool], doubts[pool], knowledge[pool] = knowledge[pool], 0, 0
            for i in range(weights.size):
                # Rounding errors in the total would grow; subnormal numbers are slow.
                weights[i] = weights[i] / total if weights[i] > 1e-100 else 0
                doubts[pool] += weights[i] * doubt[i]
                knowledge[pool] += weights[i] * (1 - doubt[i])

        # At a bit, means of sqrt(1 − x²) multiply.
        posterior_doubt = 0.0
        for term in range(program.posterior_weights.size):
            product = program.posterior_weights[term]
            for pool in range(named):
                for _ in range(program.posterior_inputs[term, pool]):
                    product *= doubts[pool]
            posterior_doubt += product
        decoded = iteration > 1 and posterior_doubt < _DECODED

        # Steps are judged relative to the nearer fixed point, since leaving one starts slowly.
        at_rest, most_doubt = tolerance >= 0, 0.0
        for pool in program.state:
            gain, scale = knowledge[pool] - before[pool], min(knowledge[pool], doubts[pool])
            at_rest &= abs(gain) <= tolerance * scale + 1e-14
            # Heavy message bits can be sure while the noise bits are still losing ground.
            decoded &= gain > -1e-12
            most_doubt = max(most_doubt, doubts[pool])
        polished += decoded
        if at_rest or (decoded and (most_doubt < _DECODED or polished > _POLISH)):
            return iteration, decoded, at_rest
    return max_iterations, decoded, False
