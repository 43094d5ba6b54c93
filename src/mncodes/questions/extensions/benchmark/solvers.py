"""The saddle-point solvers, and the construction of codes."""

import time
import warnings
from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.benchmark.timing import Row, best_seconds, row
from mncodes.reference import Model, Populations, saddle_step, spins
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.solutions.solve import solve
from mncodes.transitions.by_grid import grid_transition

_SWEEPS = 20


def sweep_reference(model: Model, samples: int, sweeps: int, rng: np.random.Generator) -> NDArray:
    """A sample of π after so many sweeps in plain numpy, from a tenth of the message known."""
    x = (rng.random(samples) < 0.1).astype(float)
    y = np.tanh(model.F_tau * spins(samples, model.p))
    state = Populations(pi=x, pi_hat=np.zeros(samples), rho=y, rho_hat=np.zeros(samples))
    for _ in range(sweeps):
        state = saddle_step(model, state, rng)
    return state.pi


def monte_carlo(samples: int, repeats: int, seed: int) -> Iterator[Row]:
    rng = stream(seed, "benchmark", "monte_carlo")
    solver = MonteCarloSolver(Ensemble.regular(2, 4, 2), samples, rng)

    def solve() -> None:
        solver.start(BinarySymmetric(0.1), known=0.1)
        solver.advance(_SWEEPS)

    ours = best_seconds(solve, repeats)
    model = Model(K=2, C=4, L=2, f=0.5, p=0.1)
    plain = best_seconds(lambda: sweep_reference(model, samples, _SWEEPS, rng), repeats)
    scale = 1e9 / (samples * _SWEEPS)
    yield row(
        "Monte Carlo", "(2,4,2)", ours * scale, "ns/member/sweep", "plain numpy", plain * scale
    )


def grid_spinodal(repeats: int) -> Iterator[Row]:
    """The coarsest setting that is good to 0.0001, and the one behind `mncodes threshold`."""
    ensemble = Ensemble.regular(2, 4, 2)
    precise = grid_transition(ensemble, BinarySymmetric, "spinodal", 128) or 0
    for size, resolution in ((32, 2e-5), (64, 4e-6)):

        def find(size: int = size, resolution: float = resolution) -> float:
            return grid_transition(ensemble, BinarySymmetric, "spinodal", size, resolution) or 0

        case = f"(2,4,2), grid of {size}, off by {abs(find() - precise):.0e}"
        yield row("grid spinodal", case, best_seconds(find, repeats), "s")


def solutions(N: int, repeats: int, seed: int) -> Iterator[Row]:
    """`solve` as a user calls it, between the spinodal of (2,4,2) and its paramagnet."""
    ensemble = Ensemble.regular(2, 4, 2)
    for method, p in product(("grid", "monte_carlo", "tap"), (0.1, 0.115)):
        work = partial(
            solve, ensemble, BinarySymmetric(p), method=method, N=N, samples=10 * N, seed=seed
        )
        with warnings.catch_warnings(action="ignore", category=UserWarning):
            seconds = best_seconds(work, repeats)
        yield row("solve", f"(2,4,2), p = {p}, {method}", seconds, "s")


def construction(lengths: list[int], repeats: int, seed: int) -> Iterator[Row]:
    """The mean over several draws, since only some need a repair."""

    def prepare(N: int, draw: int, lifted: bool) -> float:
        start, rng = time.process_time(), stream(seed, "benchmark", "draw", N, draw)
        code = draw_code(Ensemble.regular(3, 6, 3), N, rng, lifted)
        code.encode(np.zeros(code.message_bits))
        return time.process_time() - start

    for draw in range(5):
        prepare(300, draw, False)
    for lifted, N in product((False, True), lengths):
        seconds = float(np.mean([prepare(N, draw, lifted) for draw in range(repeats)]))
        yield row("code and encoder", f"(3,6,3), N = {N}{', lifted' * lifted}", seconds, "s")
