"""One trial of a coupled code: a fresh code, and a random message at each flip rate."""

from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.codes.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.experiments.cases import Rows
from mncodes.experiments.frames import send
from mncodes.seeding import stream


def measure(
    seed: int, chain: dict, N: int, flip_rates: list[float], max_iterations: int, trial: int
) -> Rows:
    task = ("coupled", *(chain[key] for key in sorted(chain)), N, trial)
    code = draw_code(Ensemble.coupled(**chain), N, stream(seed, *task))
    for p in flip_rates:
        [wrong], [iterations] = send(code, p, 1, max_iterations, stream(seed, *task, p))
        yield chain | {
            "N": code.message_bits,
            "rate": code.rate,
            "p_shannon": shannon_limit(BinarySymmetric, code.rate),
            "trial": trial,
            "p": p,
            "bit_errors": wrong,
            "iterations": iterations,
        }
