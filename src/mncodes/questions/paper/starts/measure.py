"""K = L = 2 below its spinodal, from starts of every size that know nothing of the message."""

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.tap.trial import Trial

FLIP_RATES = {Case(2, 4, 2): 0.085, Case(2, 6, 2): 0.13}
MAGNETISATIONS = [1e-12, 1e-6, 1e-2, 0.5, 0.999]


def measure(seed: int, N: int, trials: int) -> Rows:
    for case, p in FLIP_RATES.items():
        for number in range(trials):
            rng = stream(seed, "starts", *case, number)
            trial = Trial.draw(case.ensemble, N, rng)
            observed = trial.observe(BinarySymmetric(p))
            for size in MAGNETISATIONS:
                for pattern, signs in (("random", rng.choice([-1, 1], trial.N)), ("uniform", 1)):
                    start = observed.prior.copy()
                    start[: trial.N] = signs * 2 * np.arctanh(size)
                    found = trial.solve_from(observed, start)
                    yield case.row(
                        p=p,
                        trial=number,
                        pattern=pattern,
                        magnetisation=size,
                        branch=found.branch,
                        overlap=found.overlap,
                        iterations=found.iterations,
                    )
