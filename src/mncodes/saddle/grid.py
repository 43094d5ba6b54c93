"""The deterministic solver of the saddle-point equations (density evolution).

It holds only at Nishimori's condition, and cannot tell a solution from its mirror.
"""

from collections.abc import Sequence

import numpy as np

from mncodes.basics.scoring import Solution
from mncodes.channels import Channel, prior_llr
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import PRIOR_DENSITY, Equations, Known, Rule, Term
from mncodes.saddle.grid_program import Compiler, Program, iterate
from mncodes.saddle.mixtures import Weights, convolve, grid_of_size

_NO_HISTORY = np.empty(0)


class GridSolver:
    """Solves one ensemble on `size` + 1 magnitudes. It keeps the last solution's distributions."""

    def __init__(self, ensemble: Ensemble, size: int = 64) -> None:
        self.ensemble, self.equations = ensemble, Equations(ensemble)
        self.grid = grid_of_size(size)
        # An unbiased prior changes nothing, and need not be convolved.
        blank = (PRIOR_DENSITY["message"],) if ensemble.bias == 0.5 else ()
        compiler = Compiler(self.equations.density_count, blank)
        for update in self.equations.updates:
            compiler.mix(*update)
        # A bit of weight 1 only follows the others, and far behind.
        certain = self.equations.certain
        leading = [t for t in self.equations.posterior if sum(p in certain for p in t.inputs) != 1]
        posterior = leading or self.equations.posterior
        self._program = Program(
            steps=np.array(compiler.steps, np.int64),
            factors=np.array(compiler.factors),
            state=np.array(list(self.equations.roles), np.int64),
            posterior_weights=np.array([term.weight for term in posterior]),
            posterior_inputs=np.array(
                [
                    np.bincount(term.inputs, minlength=self.equations.density_count)
                    for term in posterior
                ]
            ),
        )
        self.steps = len(compiler.steps)
        self.densities = np.zeros((compiler.pools, size + 1))
        self._pairs = np.empty((size + 1) * (size + 2) // 2)
        self._field_energy = 0.0

    def solve(
        self, channel: Channel, known: Known, max_iterations: int = 100_000, tolerance: float = 1e-8
    ) -> Solution:
        """Iterate from a start in which each bit is known with probability `known`."""
        self.start(channel, known)
        iterations, decoded, at_rest = self.advance(max_iterations, tolerance)
        return Solution(self.overlap(), self.free_energy(), decoded, iterations, decoded or at_rest)

    def start(self, channel: Channel, known: Known) -> None:
        bias = self.ensemble.bias
        priors = {
            "message": (np.array([1, -1]) * prior_llr(bias), np.array([1 - bias, bias])),
            "noise": channel.llr_density(),
            "known": (np.array([np.inf]), np.ones(1)),
        }
        self._field_energy = 0.0
        for role, pool in PRIOR_DENSITY.items():
            llr, probabilities = priors[role]
            self.densities[pool] = self.grid.weights_of(llr, probabilities)
            mean_field = float(probabilities @ np.where(np.isinf(llr), 0, llr)) / 2
            self._field_energy -= self.ensemble.share_of(role) * mean_field
        for pool, prior, share in self.equations.start(known):
            self.densities[pool] = (1 - share) * self.densities[prior]
            self.densities[pool, -1] += share

    def known(self) -> dict[str, float]:
        """The start in which every message has its present doubt."""
        doubts, roles = self.densities @ self.grid.bhattacharyya, self.equations.roles
        return {
            edge_type: max(1 - doubts[pool] / max(doubts[PRIOR_DENSITY[roles[pool]]], 1e-300), 0)
            for edge_type, pool in self.equations.from_bit.items()
        }

    def advance(
        self,
        iterations: int,
        tolerance: float = -1.0,
        history: Weights = _NO_HISTORY,
        watched: Sequence[int] = (),
    ) -> tuple[int, bool, bool]:
        """Returns the iterations made, and whether they ended at the ferromagnet or at rest.

        `history` receives the mean knowledge of the `watched` pools after each.
        """
        grid = self.grid
        return iterate(
            self._program,
            grid.check_table,
            grid.bit_table,
            grid.bhattacharyya,
            self.densities,
            self._pairs,
            iterations,
            tolerance,
            history,
            np.array(watched, np.int64),
            np.full((3, self.equations.density_count), -1.0),
        )

    def knowledge(self) -> float:
        """1 − ⟨sqrt(1 − x²)⟩ of the scored bits' messages: 0 at the paramagnet, 1 when decoded."""
        return float(
            self.densities[self.equations.scored].mean(axis=0) @ (1 - self.grid.bhattacharyya)
        )

    def posteriors(self) -> Weights:
        """The weights of |⟨S⟩|, a row for each kind of scored bit."""
        return np.array([self._combine("bit", term.inputs) for term in self.equations.posterior])

    def heard_by_sent_bits(self) -> Weights:
        """The weights of what the checks alone say of a sent bit."""
        sent = [t for t in self.equations.bit_terms if t.inputs[0] == PRIOR_DENSITY["noise"]]
        nothing = np.eye(1, self.grid.size + 1)[0]
        heard = [self._combine("bit", t.inputs[1:]) if t.inputs[1:] else nothing for t in sent]
        return np.average(heard, axis=0, weights=[t.weight for t in sent])

    def overlap(self) -> float:
        # A magnitude x has the right sign with probability (1 + x)/2.
        return float(
            np.array([term.weight for term in self.equations.posterior])
            @ self.posteriors()
            @ self.grid.magnitude
        )

    def free_energy(self) -> float:
        """Eq. 6. At Nishimori's condition each logarithm in it averages to an entropy."""

        def entropy(rule: Rule, terms: list[Term]) -> float:
            return sum(t.weight * self._combine(rule, t.inputs) @ self.grid.entropy for t in terms)

        equations = self.equations
        arriving = [Term(link.weight, link.inputs[:1]) for link in equations.edge_terms]
        checks = entropy("bit", arriving) - entropy("check", equations.check_terms)
        bits = entropy("bit", equations.bit_terms) - entropy("bit", equations.edge_terms)
        return float(self._field_energy - checks - bits)

    def entropy(self) -> float:
        """In nats a message bit. The energy is the ferromagnet's in every solution."""
        return self._field_energy - self.free_energy()

    def _combine(self, rule: Rule, inputs: tuple[int, ...]) -> Weights:
        table = self.grid.bit_table if rule == "bit" else self.grid.check_table
        result = self.densities[inputs[0]]
        for pool in inputs[1:]:
            result, partial = np.empty_like(result), result
            convolve(table, partial, self.densities[pool], result, self._pairs)
        return result
