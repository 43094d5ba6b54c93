"""Erasures in the plainest terms: a message is one number, and the entropy is a rank."""

import math

import numpy as np
from oracles import gf2_rank

_STARTS = 60


class ErasureRecursion:
    """x and y are the chances of an erasure from a bit and from a check, by port."""

    def __init__(self, ensemble):
        self.ensemble = ensemble
        self.ports = sorted({link.bit_port for link in ensemble.links})

    def decodes(self, rate):
        return self._residue(rate, 1 - 1e-6) < 1e-11

    def has_floor(self, rate):
        """Whether a start that knows every bit forgets some."""
        return self._residue(rate, 0) > 0

    def _residue(self, rate, start):
        _, _, at_bits, _ = self._settle(rate, np.full((len(self.ports), 1), start))
        bits = self.ensemble.bits
        scored = [k for k in bits if k.role == "message"] if self.ensemble.is_mn else bits
        return max(_prior(kind, rate) * _product(kind, at_bits) for kind in scored)

    def entropy(self, rate):
        """The greatest of any fixed point that many starts find, in bits a message bit."""
        rng = np.random.default_rng(0)
        starts = rng.random((len(self.ports), _STARTS)) ** rng.uniform(0, 3, _STARTS)
        starts[:, : _STARTS // 2] = starts[:, : _STARTS // 2].round()
        starts[:, 0] = 1 - 1e-6
        x, y, at_bits, sure_at_checks = self._settle(rate, starts)
        ensemble = self.ensemble
        unknowns = sum(k.share * _prior(k, rate) * _product(k, at_bits) for k in ensemble.bits)
        equations = sum(k.share * (1 - _product(k, sure_at_checks)) for k in ensemble.checks)
        edges = sum(k.share * x[k.bit_port] * (1 - y[k.check_port]) for k in ensemble.links)
        return max(np.max(unknowns - equations + edges), 0)

    def _settle(self, rate, starts):
        ensemble = self.ensemble
        priors = {port: _prior(kind, rate) for kind in ensemble.bits for port, _ in kind.sockets}
        x = {port: priors[port] * start for port, start in zip(self.ports, starts, strict=True)}
        for _ in range(20_000):
            sure = _mixed((k.check_port, k.share, 1 - x[k.bit_port]) for k in ensemble.links)
            y = _mixed(
                (port, kind.share * count, 1 - _product(kind, sure, port))
                for kind in ensemble.checks
                for port, count in kind.sockets
            )
            at_bits = _mixed((k.bit_port, k.share, y[k.check_port]) for k in ensemble.links)
            before = x
            x = _mixed(
                (port, kind.share * count, _prior(kind, rate) * _product(kind, at_bits, port))
                for kind in ensemble.bits
                for port, count in kind.sockets
            )
            if max(np.abs(x[port] - before[port]).max() for port in x) < 1e-14:
                break
        return x, y, at_bits, sure


def _prior(kind, rate):
    return {"message": 1.0, "noise": rate, "known": 0.0}[kind.role]


def _product(kind, values, without=None):
    return math.prod(values[port] ** (count - (port == without)) for port, count in kind.sockets)


def _mixed(parts):
    sums = {}
    for port, weight, value in parts:
        total, weights = sums.get(port, (0, 0))
        sums[port] = total + weight * value, weights + weight
    return {port: total / weights for port, (total, weights) in sums.items()}


def nullity(code, rate, rng):
    """The bits that stay free when so many of the sent ones are erased."""
    erased = rng.permutation(code.codeword_bits)[: round(rate * code.codeword_bits)]
    unknown = np.hstack([code.A.toarray(), code.B.toarray()[:, erased]])
    return unknown.shape[1] - gf2_rank(unknown)
