"""Histograms of π(x) and ρ(y) in each phase of (2, 4, 2)."""

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.monte_carlo import MonteCarloSolver

CASE = Case(2, 4, 2)
FLIP_RATES = [0.14, 0.114, 0.1, 0.085]
# An odd number, so that one bin is centred on zero.
EDGES = np.linspace(-1, 1, 52)


def measure(seed: int, samples: int) -> Rows:
    solver = MonteCarloSolver(CASE.ensemble, samples, stream(seed, "distributions"))
    for p in FLIP_RATES:
        found = solver.solve(BinarySymmetric(p), known=0)
        # Of a mirror pair, show the solution with m > 0.
        mirror = -1 if found.overlap < 0 else 1
        for name, edge_type, sign in (("pi", "A", mirror), ("rho", "B", 1)):
            values = sign * solver.population(solver.equations.from_bit[edge_type])
            shares = np.histogram(values, EDGES)[0] / samples
            for value, share in zip((EDGES[:-1] + EDGES[1:]) / 2, shares, strict=True):
                yield CASE.row(
                    p=p, branch=found.branch, distribution=name, value=round(value, 9), share=share
                )
