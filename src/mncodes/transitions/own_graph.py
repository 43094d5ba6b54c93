"""Holding a degree profile against the matrix that it stands for.

A matrix may have a pattern that its profile forgets. That of a grown code hardly matters, while
that of a coupled chain decides everything. Density evolution on the matrix's own graph tells which:
on erasures a density is one number, so every edge can have its own. This is the theory of the
matrix's infinite lifts, which keep any pattern.

With y the chance that a bit's message is erased and x̂ that a check's is, over a node's other edges

    x̂ = 1 − Π(1 − y)        y = ε·Πx̂,    where ε is 1 for a punctured bit.
"""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csr_array

from mncodes.channels import Erasure
from mncodes.ensemble import Ensemble
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.search import Transition

MARGIN = 0.01
"""In erasure rate: how closely the graph must confirm a transition."""

_FAINT = 1e-3
"""The share of punctured bits that a blind start knows."""

_DECODED = 1e-3
"""The share of scored bits that may stay erased, as light columns leave some."""

_AT_REST = 1e-6
"""The relative change of that share in an iteration. A wave along 1000 sections makes more."""

_MAX_ITERATIONS = 3000
"""Many times what it takes to come to rest at `MARGIN` from a transition."""

_TINY = 1e-300
"""Stands in for a chance of 0, which has no logarithm."""


def has_thresholds_of(ensemble: Ensemble, graph: csr_array, punctured: int) -> bool:
    """Whether both transitions of `graph` on erasures lie within `MARGIN` of the `ensemble`'s.

    The first `punctured` columns are not sent. A bias is left aside, since it is no pattern. But a
    spinodal that exists only through the bias cannot then be confirmed.
    """
    is_biased, ensemble = ensemble.bias != 0.5, replace(ensemble, bias=0.5)
    stability = stability_limit(ensemble, Erasure)
    scored = slice(punctured if ensemble.is_mn else None)

    def wins(transition: Transition, erasure_rate: float) -> bool:
        left, entropy = _evolve(graph, punctured, scored, erasure_rate)
        return left < _DECODED or (transition == "thermodynamic" and entropy < 0)

    def is_confirmed(transition: Transition) -> bool:
        p = grid_transition(ensemble, Erasure, transition, size=4, resolution=MARGIN / 100) or 0.0
        if is_biased and p <= MARGIN and stability != 0:
            return False
        if p > MARGIN and not wins(transition, p - MARGIN):
            return False
        # Beyond a continuous transition errors grow from zero, too slowly to be seen.
        return p == stability or not wins(transition, min(p + MARGIN, 1))

    return is_confirmed("spinodal") and is_confirmed("thermodynamic")


def _evolve(
    graph: csr_array, punctured: int, scored: slice, erasure_rate: float
) -> tuple[float, float]:
    """The share of `scored` bits that a blind start leaves erased, and Bethe's entropy in bits."""
    entries = graph.tocoo()
    checks, bits = np.repeat(entries.row, entries.data), np.repeat(entries.col, entries.data)
    prior = np.where(np.arange(graph.shape[1]) < punctured, 1.0, erasure_rate)
    from_bits, left = prior[bits] * (1 - _FAINT), np.inf
    for _ in range(_MAX_ITERATIONS):
        all_known, others_known = _products(1 - from_bits, checks, graph.shape[0])
        all_erased, others_erased = _products(1 - others_known, bits, graph.shape[1])
        erased, before = prior * all_erased, left
        left = erased[scored].mean()
        if left < _DECODED or abs(before - left) < _AT_REST * left:
            break
        from_bits = prior[bits] * others_erased
    entropy = erased.sum() + (from_bits * others_known).sum() - (1 - all_known).sum()
    return float(left), float(entropy)


def _products(chances: NDArray, nodes: NDArray, count: int) -> tuple[NDArray, NDArray]:
    """Each node's product of its edges' `chances`, and for each edge that of the others."""
    logs = np.log(np.maximum(chances, _TINY))
    sums = np.bincount(nodes, logs, count)
    return np.exp(sums), np.exp(sums[nodes] - logs)
