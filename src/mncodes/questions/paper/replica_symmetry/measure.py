"""Two tests of replica symmetry, with the right noise prior and with wrong ones.

At Nishimori's condition the magnetisation ⟨ξ·S⟩ equals the self-overlap ⟨S²⟩. And wherever one
state dominates, two copies that share their disorder but start apart must merge.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.tap.trial import Trial

# For each, a metastable state of negative entropy, and a dominant one of positive entropy.
FLIP_RATES = {Case(2, 4, 2): [0.104, 0.112], Case(3, 6, 3, 0.1): [0.16, 0.23]}
FIELD_SCALES = [0.5, 1.0, 1.5, 2.0, 3.0]
ITERATIONS = 400


def measure(seed: int, N: int, trials: int, samples: int) -> Rows:
    for case, p in ((case, p) for case, rates in FLIP_RATES.items() for p in rates):
        channel = BinarySymmetric(p)
        rng = stream(seed, "replicas", *case, "tap")
        drawn = [Trial.draw(case.ensemble, N, rng) for _ in range(trials)]
        for scale in FIELD_SCALES:
            solver = MonteCarloSolver(
                case.ensemble, samples, stream(seed, "replicas", *case), scale
            )
            pairs = {
                "monte_carlo": [[_population(solver, channel, k) for k in (0.01, 0.2)]],
                "tap": [
                    [_beliefs(trial, channel, scale, rng) for _ in range(2)] for trial in drawn
                ],
            }
            for method, copies in pairs.items():
                yield case.row(p=p, field_scale=scale, method=method) | _compare(
                    np.array(copies), case
                )


def _population(solver: MonteCarloSolver, channel: BinarySymmetric, known: float) -> NDArray:
    solver.start(channel, known)
    solver.advance(ITERATIONS)
    return solver.posterior().copy()


def _beliefs(
    trial: Trial, channel: BinarySymmetric, scale: float, rng: np.random.Generator
) -> NDArray:
    observed = trial.observe(channel, scale)
    start = observed.prior + rng.normal(size=observed.prior.size)
    result = trial.decoder.relax(observed.prior, observed.syndrome, ITERATIONS, start=start)
    return np.tanh(trial.aligned(observed, result.llr) / 2)


def _compare(copies: NDArray, case: Case) -> dict[str, Any]:
    """`copies` holds magnetisations, by trial, copy and bit."""
    copies = copies.astype(float)
    if case.K % 2 == 0:
        copies *= np.where(copies.mean(axis=2, keepdims=True) < 0, -1, 1)
    return {
        "magnetisation": copies.mean(),
        "self_overlap": (copies**2).mean(),
        "distance": ((copies[:, 0] - copies[:, 1]) ** 2).mean(),
    }
