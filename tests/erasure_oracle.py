"""Erasures in the plainest terms: a message is one number, and the entropy is a rank."""

import math

import numba
import numpy as np
from oracles import gf2_rank

_STARTS = 60

_SEED = 1e-20
"""The share of punctured bits that are given away, for a faint start to grow from."""
_EXACT = 1e-8
_NEARLY_EXACT = 1e-7
"""Behind a chain's tail nothing is exact, and the product accepts so many erased bits."""


class ErasureRecursion:
    """x and y are the chances of an erasure from a bit and from a check, by edge_type."""

    def __init__(self, ensemble):
        self.ensemble = ensemble
        self.edge_types = sorted({link.type_at_bit for link in ensemble.links})

    def decodes(self, rate):
        """Whether the recursion, run to its end from no knowledge, finds every scored bit."""
        ensemble = self.ensemble
        heard = _blind_fixed_point(ensemble, rate)
        scored = [k for k in ensemble.bits if k.role == "message" or not ensemble.is_mn]
        if ensemble.has_tail:
            return max(_prior(k, rate) * _product(k, heard) for k in scored) < _NEARLY_EXACT
        # Just beyond a continuous transition a heavy bit is nearly sure, but no single check is.
        return all(min(heard[name] for name, _ in kind.sockets) < _EXACT for kind in scored)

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
        return max(np.max(self._entropies(rate, *self._settle(rate, starts))), 0)

    def solution(self, rate, known):
        """The overlap and the entropy that a start reaches. A blind one knows next to nothing."""
        settled = self._settle(rate, np.full((len(self.edge_types), 1), 1 - max(known, 1e-8)))
        ensemble = self.ensemble
        roles = ["message"] if ensemble.is_mn else ["message", "noise"]
        scored = [kind for kind in ensemble.bits if kind.role in roles]
        lost = sum(k.share * _prior(k, rate) * _product(k, settled[2]) for k in scored)
        return 1 - lost[0] / sum(k.share for k in scored), self._entropies(rate, *settled)[0]

    def _entropies(self, rate, x, y, at_bits, sure_at_checks):
        ensemble = self.ensemble
        unknowns = sum(k.share * _prior(k, rate) * _product(k, at_bits) for k in ensemble.bits)
        equations = sum(k.share * (1 - _product(k, sure_at_checks)) for k in ensemble.checks)
        edges = sum(k.share * x[k.type_at_bit] * (1 - y[k.type_at_check]) for k in ensemble.links)
        return unknowns - equations + edges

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


def _blind_fixed_point(ensemble, rate):
    """The chance that a check's message is an erasure, by the edge type at which a bit hears it."""
    links = ensemble.links
    at_bit = sorted({link.type_at_bit for link in links})
    at_check = sorted({link.type_at_check for link in links})
    edges = np.zeros((len(at_bit), len(at_check)))
    for link in links:
        edges[at_bit.index(link.type_at_bit), at_check.index(link.type_at_check)] += link.share

    def sockets(kinds, names):
        return np.array([[dict(kind.sockets).get(name, 0) for name in names] for kind in kinds])

    def senders(kinds, names):
        """The share of each edge type's messages that each kind of node sends."""
        counts = sockets(kinds, names) * np.array([[kind.share] for kind in kinds])
        return counts / counts.sum(axis=0)

    known = _iterate(
        np.array([max(1 - _prior(kind, rate), _SEED) for kind in ensemble.bits]),
        *(f(ensemble.bits, at_bit) for f in (sockets, senders)),
        *(f(ensemble.checks, at_check) for f in (sockets, senders)),
        edges / edges.sum(axis=0),
        (edges.T / edges.sum(axis=1)).copy(),
    )
    return dict(zip(at_bit, 1 - known, strict=True))


@numba.njit(cache=True)
def _iterate(priors, bit_sockets, from_bits, check_sockets, from_checks, to_checks, to_bits):
    """It follows the chance that a message is known, which only rises, until that stops.

    Where an eigenvalue is exactly 1 it creeps for ever, and so counts as stuck.
    """
    heard = np.zeros(bit_sockets.shape[1])
    for _ in range(2_000_000):
        said = _node_rule(priors, bit_sockets, from_bits, heard, True)
        arriving = _averaged(to_checks, said)
        replies = _node_rule(
            np.ones(len(check_sockets)), check_sockets, from_checks, arriving, False
        )
        before, heard = heard, np.minimum(_averaged(to_bits, replies), 1)
        if (heard - before <= 1e-15 * heard).all():
            break
    return heard


@numba.njit(cache=True)
def _node_rule(first, sockets, senders, arriving, is_bit):
    """A bit's message is known if any other input is, and a check's if all are."""
    leaving = np.zeros(arriving.size)
    for kind in range(len(sockets)):
        own = np.flatnonzero(sockets[kind])
        for out in own:
            known = first[kind]
            for other in own:
                for _ in range(sockets[kind, other] - (other == out)):
                    known = (
                        known + (1 - known) * arriving[other] if is_bit else known * arriving[other]
                    )
            leaving[out] += senders[kind, out] * known
    return leaving


@numba.njit(cache=True)
def _averaged(shares, values):
    result = np.zeros(shares.shape[1])
    for source in range(len(shares)):
        for target in range(result.size):
            result[target] += shares[source, target] * values[source]
    return result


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
