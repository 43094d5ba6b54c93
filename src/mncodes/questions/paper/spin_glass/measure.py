"""Where the saddle point goes from a spin-glass start: strong opinions with random signs."""

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.closed_forms import ferromagnetic_free_energy
from mncodes.saddle.monte_carlo import MonteCarloSolver

CASES = [Case(3, 6, 3), Case(2, 4, 2)]
FLIP_RATES = [0.06, 0.1, 0.104, 0.115, 0.14, 0.2]


def measure(seed: int, samples: int) -> Rows:
    for case in CASES:
        solver = MonteCarloSolver(case.ensemble, samples, stream(seed, "spin glass", *case))
        for p in FLIP_RATES:
            solver.start(BinarySymmetric(p), known=0, nudge=0.9)
            solver.advance(400)
            found, beliefs = solver.finish(measurements=20), solver.posterior().astype(float)
            entropy = ferromagnetic_free_energy(case.K, case.C, p) - found.free_energy
            yield case.row(p=p, branch=found.branch, entropy=entropy / np.log(2)) | {
                "magnetisation": abs(beliefs.mean()),
                "self_overlap": (beliefs**2).mean(),
            }
