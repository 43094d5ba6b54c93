"""The exact entropy of drawn codes, beside the saddle point's."""

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import draw_quantiles, stream
from mncodes.channels import channel_named
from mncodes.codes.drawing.construction import draw_code
from mncodes.questions.paper.exact_decoding.entropy import (
    entropy_after_erasures,
    entropy_after_flips,
)
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.solutions.by_grid import on_grid
from mncodes.solutions.solution import Problem

ERASURE_RATES = np.array([40, 43, 46, 48, 49, 50, 51, 52, 54, 57, 60]) / 100
FLIP_RATES = np.arange(4, 51) / 200

_LONGEST = 10_000
"""A rank takes a time that grows as N³."""


def measure(
    seed: int, N: int, trials: int, lengths: list[int], grid_size: int, weights: list[int]
) -> Rows:
    case = Case(*weights)

    def rows(channel: str, length: int, levels: NDArray, entropies: list[NDArray]) -> Rows:
        for p, values in zip(levels, np.transpose(entropies), strict=True):
            rival = on_grid(Problem(case.ensemble, channel_named(channel)(p)), grid_size)
            yield case.row(channel=channel, N=length, p=p, trials=values.size) | {
                "entropy": values.mean(),
                "entropy_stderr": values.std(ddof=1) / np.sqrt(values.size),
                # Where the rival's entropy is negative the ferromagnet dominates, with none.
                "entropy_replica": max(rival.entropy or 0, 0),
            }

    # A long code hardly varies, and a short one is cheap.
    few = range(max(trials // 3, 2))
    N = min(N, _LONGEST)
    yield from rows("bec", N, ERASURE_RATES, [_erasures(case, N, seed, t) for t in few])
    for length in sorted(lengths):
        many = range(max(trials * 2 ** min(max(28 - length, 0) // 2, 4), 2))
        yield from rows("bsc", length, FLIP_RATES, [_flips(case, length, seed, t) for t in many])


def _erasures(case: Case, N: int, seed: int, trial: int) -> NDArray:
    rng = stream(seed, "exact erasures", *case, N, trial)
    code = draw_code(case.ensemble, N, rng)
    quantiles = draw_quantiles(rng, code.codeword_bits, fixed_weight=True)
    entropies = [entropy_after_erasures(code, quantiles < rate) for rate in ERASURE_RATES]
    return np.array(entropies) / code.message_bits


def _flips(case: Case, N: int, seed: int, trial: int) -> NDArray:
    rng = stream(seed, "exact flips", *case, N, trial)
    code = draw_code(case.ensemble, N, rng)
    return (
        entropy_after_flips(code, rng.permutation(code.codeword_bits), FLIP_RATES)
        / code.message_bits
    )
