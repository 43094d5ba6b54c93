"""A search for the mixture of rows that gives an MN code of rate 1/3 the highest spinodal."""

from itertools import product

import numpy as np
import pandas as pd
from scipy.optimize import differential_evolution

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.ensemble import Ensemble
from mncodes.ensemble.families import around
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.by_grid import grid_transition

RATE = 1 / 3
ROW_KINDS = list(product((1, 2, 3, 4, 5), (1, 2)))

_MAX_ITERATIONS = 300
"""A mixture must decode within this many, so that a finite code can follow it."""

_LEAST_SURE_CHECKS = 4
"""Each message bit needs this many rows with L = 2, or short cycles raise the error floor."""


def ensemble_of(rows: dict[tuple[int, int], float]) -> Ensemble:
    """Columns are as even as the rate allows."""
    mean_K = sum(K * share for (K, _), share in rows.items()) / sum(rows.values())
    return Ensemble.irregular(rows, around(mean_K / RATE))


def ensemble_in(table: pd.DataFrame) -> Ensemble:
    return ensemble_of({(row.K, row.L): row.share for row in table.itertuples()})


def measure(seed: int, generations: int) -> Rows:
    # A negative share means none, which lets the search drop a kind of row altogether.
    best = differential_evolution(
        _loss,
        [(-0.5, 1)] * len(ROW_KINDS),
        maxiter=generations,
        popsize=5,
        tol=0,
        polish=False,
        rng=stream(seed, "irregular"),
    )
    for (K, L), share in _rows(best.x).items():
        yield {"K": K, "L": L, "share": share}


def _rows(shares: np.ndarray) -> dict[tuple[int, int], float]:
    shares = np.maximum(shares, 0)
    rounded = np.round(shares / max(shares.sum(), 1e-9), 3)
    return {
        kind: float(share) for kind, share in zip(ROW_KINDS, rounded, strict=True) if share >= 0.01
    }


def _loss(shares: np.ndarray) -> float:
    rows = _rows(shares)
    sure_checks = sum(K * share for (K, L), share in rows.items() if L > 1) / RATE
    if sure_checks < _LEAST_SURE_CHECKS:
        return _LEAST_SURE_CHECKS - sure_checks
    return -(
        grid_transition(ensemble_of(rows), BinarySymmetric, "spinodal", 16, 1e-4, _MAX_ITERATIONS)
        or 0
    )
