"""Every timing but the scaling with N."""

from itertools import chain
from typing import Any

from mncodes.questions.extensions.benchmark import decoding, processes, reading, solvers
from mncodes.questions.toolkit.cases import Rows


def measure(seed: int, N: int, repeats: int, **figures: Any) -> Rows:
    for row in chain(
        decoding.against_peer(N, repeats, seed),
        decoding.decoded_frames(N, repeats, seed),
        decoding.simulated_frames(N, repeats, seed),
        decoding.simulation_on_two_cores(N, repeats, seed),
        solvers.monte_carlo(10 * N, repeats, seed),
        solvers.grid_spinodal(repeats),
        solvers.solutions(N, repeats, seed),
        solvers.construction([N, 10 * N], repeats, seed),
        reading.matrix_files(100 * N, repeats, seed),
        processes.peak_memory([10 * N, 100 * N]),
        processes.first_simulation(),
        processes.cold_figures(figures | {"seed": seed}),
    ):
        yield row | {"machine": processes.machine()}
