"""One real chain's bracket: the flip rates up to which it decodes, and from which it fails."""

from functools import cache

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import Transmission, draw_transmission, observe
from mncodes.ensemble import Ensemble
from mncodes.questions.extensions.blind.wave import follow_wave
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.tap.decoder import Decoder
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.search import bisect


def measure(
    seed: int,
    sections: int,
    width: int,
    checks: int,
    frames: int,
    resolution: float,
    role: str,
    case: list,
) -> Rows:
    point, sections = Case(*case), sections * (2 if role == "longer" else 1)
    K, C, L, bias = point
    chain = Ensemble.coupled(K, C, L, sections, width, bias, couple_noise=True)
    # The bias has no part in this stream, so one pair of matrices serves every bias.
    task = ("blind", K, C, L, sections, width, checks)
    code = draw_code(chain, sections * checks * K // C, stream(seed, *task))
    decoder, N = Decoder(code.graph, "layered", threads=1), code.A.shape[1]
    iterations, decodes = [], {}

    @cache
    def frame(number: int) -> Transmission:
        return draw_transmission(code, bias, False, stream(seed, *task, bias, number))

    def is_exact(number: int, p: float) -> bool:
        observed = observe(code, frame(number).through(BinarySymmetric(p)), bias)
        word, done = follow_wave(decoder, observed, N, N * width // sections)
        iterations.append(done)
        return np.array_equal(code.message_in(word), frame(number).message)

    def most_are_exact(p: float) -> bool:
        outcomes: list[bool] = []
        while outcomes.count(True) <= frames / 2 and outcomes.count(False) < frames / 2:
            outcomes.append(is_exact(len(outcomes), p))
        decodes[round(p, 10)] = outcomes.count(True) > frames / 2
        return decodes[round(p, 10)]

    bisect(most_are_exact, BinarySymmetric.ceiling, resolution, offset=0)
    yield point.row(
        role=role,
        sections=sections,
        width=width,
        N=N,
        rate=code.rate,
        p_decoded=max((p for p, exact in decodes.items() if exact), default=0),
        p_failed=min((p for p, exact in decodes.items() if not exact), default=0.5),
        # Only now are the solvers and Shannon asked.
        p_uncoupled=grid_transition(point.ensemble, BinarySymmetric, "thermodynamic", 128),
        information_rate_uncoupled=point.ensemble.information_rate,
        p_shannon_uncoupled=shannon_limit(BinarySymmetric, point.ensemble.information_rate),
        p_shannon=shannon_limit(BinarySymmetric, chain.information_rate),
        frames=len(iterations),
        iterations=max(iterations),
    )
