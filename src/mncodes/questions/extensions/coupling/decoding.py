"""One trial of a coupled code: a fresh code, and a random message at each flip rate.

It goes on through the `further` ones until a frame fails.
"""

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.codes.drawing.construction import draw_code
from mncodes.ensemble import Ensemble
from mncodes.ensemble.spelling import chain_of
from mncodes.questions.toolkit.cases import Rows
from mncodes.simulation.frames import Simulator


def measure(seed: int, code: dict, max_iterations: int, trial: int, further: list[float]) -> Rows:
    chain, N = chain_of(code), code["N"]
    task = ("coupled", *(chain[key] for key in sorted(chain)), N, trial)
    drawn = draw_code(Ensemble.coupled(**chain), N, stream(seed, *task))
    simulator = Simulator(drawn, seed, max_iterations)
    further = [p for p in further if p > max(code["flip_rates"])]
    for p in [*code["flip_rates"], *further]:
        frame = simulator.send(BinarySymmetric(p), 1, (*task, p))
        yield chain | {
            "N": drawn.message_bits,
            "rate": drawn.rate,
            "p_shannon": shannon_limit(BinarySymmetric, drawn.rate),
            "trial": trial,
            "p": p,
            "bit_errors": frame.wrong_bits[0],
            "iterations": frame.iterations[0],
        }
        if p in further and frame.wrong_bits[0]:
            return
