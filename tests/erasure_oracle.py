"""Erasures in the plainest terms: a message is one number, and the entropy is a rank."""

import math

import numpy as np
from oracles import gf2_rank

_STARTS = 60


class ErasureRecursion:
    """x and y are the chances of an erasure from a bit and from a check, by edge_type."""

    def __init__(self, ensemble):
        self.ensemble = ensemble
        self.edge_types = sorted({link.type_at_bit for link in ensemble.links})

    def decodes(self, rate):
        return self._residue(rate, 1 - 1e-6) < 1e-11

    def has_floor(self, rate):
        """Whether a start that knows every bit forgets some."""
        return self._residue(rate, 0) > 0

    def _residue(self, rate, start):
        _, _, at_bits, _ = self._settle(rate, np.full((len(self.edge_types), 1), start))
        bits = self.ensemble.bits
        scored = [k for k in bits if k.role == "message"] if self.ensemble.is_mn else bits
        return max(_prior(kind, rate) * _product(kind, at_bits) for kind in scored)

    def entropy(self, rate):
        """The greatest of any fixed point that many starts find, in bits a message bit."""
        rng = np.random.default_rng(0)
        starts = rng.random((len(self.edge_types), _STARTS)) ** rng.uniform(0, 3, _STARTS)
        starts[:, : _STARTS // 2] = starts[:, : _STARTS // 2].round()
        starts[:, 0] = 1 - 1e-6
        x, y, at_bits, sure_at_checks = self._settle(rate, starts)
        ensemble = self.ensemble
        unknowns = sum(k.share * _prior(k, rate) * _product(k, at_bits) for k in ensemble.bits)
        equations = sum(k.share * (1 - _product(k, sure_at_checks)) for k in ensemble.checks)
        edges = sum(k.share * x[k.type_at_bit] * (1 - y[k.type_at_check]) for k in ensemble.links)
        return max(np.max(unknowns - equations + edges), 0)

    def _settle(self, rate, starts):
        ensemble = self.ensemble
        priors = {
            edge_type: _prior(kind, rate) for kind in ensemble.bits for edge_type, _ in kind.sockets
        }
        x = {
            edge_type: priors[edge_type] * start
            for edge_type, start in zip(self.edge_types, starts, strict=True)
        }
        for _ in range(20_000):
            sure = _mixed((k.type_at_check, k.share, 1 - x[k.type_at_bit]) for k in ensemble.links)
            y = _mixed(
                (edge_type, kind.share * count, 1 - _product(kind, sure, edge_type))
                for kind in ensemble.checks
                for edge_type, count in kind.sockets
            )
            at_bits = _mixed((k.type_at_bit, k.share, y[k.type_at_check]) for k in ensemble.links)
            before = x
            x = _mixed(
                (
                    edge_type,
                    kind.share * count,
                    _prior(kind, rate) * _product(kind, at_bits, edge_type),
                )
                for kind in ensemble.bits
                for edge_type, count in kind.sockets
            )
            if max(np.abs(x[edge_type] - before[edge_type]).max() for edge_type in x) < 1e-14:
                break
        return x, y, at_bits, sure


def _prior(kind, rate):
    return {"message": 1.0, "noise": rate, "known": 0.0}[kind.role]


def _product(kind, values, without=None):
    return math.prod(
        values[edge_type] ** (count - (edge_type == without)) for edge_type, count in kind.sockets
    )


def _mixed(parts):
    sums = {}
    for edge_type, weight, value in parts:
        total, weights = sums.get(edge_type, (0, 0))
        sums[edge_type] = total + weight * value, weights + weight
    return {edge_type: total / weights for edge_type, (total, weights) in sums.items()}


def nullity(code, rate, rng):
    """The bits that stay free when so many of the sent ones are erased."""
    erased = rng.permutation(code.codeword_bits)[: round(rate * code.codeword_bits)]
    unknown = np.hstack([code.A.toarray(), code.B.toarray()[:, erased]])
    return unknown.shape[1] - gf2_rank(unknown)
