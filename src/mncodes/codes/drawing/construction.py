"""From an ensemble to one code."""

import math
from contextlib import suppress

import numpy as np

from mncodes.basics.errors import InputError, require_instance
from mncodes.basics.memory import require_memory
from mncodes.basics.seeding import Seed, generator, stream
from mncodes.codes.algebra.blocks import diagonal_blocks
from mncodes.codes.algebra.gf2 import LARGEST_CORE, SLOW_CORE, CoreTooLarge, core_rows
from mncodes.codes.algebra.lifting import SMALLEST_BASE, lift
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.code import Code
from mncodes.codes.drawing.cycles import open_cycles
from mncodes.codes.drawing.graph import Edges, draw_edges, node_counts
from mncodes.codes.drawing.light_words import remove_light_words
from mncodes.codes.drawing.repair import make_invertible
from mncodes.codes.drawing.spreading import spread
from mncodes.ensemble import Ensemble

_ATTEMPTS = 10
_MANY_STARTERS = 0.049
"""Rows with K = 1 for a message bit. Every design has more; other codes may start from a guess."""


def draw_code(ensemble: Ensemble, N: int, seed: Seed, lifted: bool = False) -> Code:
    """A random code of the `ensemble`, whose message length is the nearest to `N` that fits.

    `seed` is a whole number or a numpy generator. One seed always draws one code.

    With `lifted`, a long MN code is made from a short one by repeated lifts, in a time proportional
    to N; N then moves by up to 0.1%. That also happens unasked if B would be too large to encode
    otherwise. It changes nothing where encoding is quick anyway, as for L = 2.

    A code of a design that could not be decoded even without noise is refused.

    >>> code = mn.draw_code(mn.Ensemble.regular(3, 6, 3), N=100, seed=1)
    >>> code.message_bits, code.codeword_bits
    (100, 200)
    """
    N = require_instance(
        "ensemble", ensemble, Ensemble, "Ensemble.regular(K, C, L)"
    ).require_length(N)
    rng = generator(seed, "code")
    if _is_designed(ensemble):
        return _draw_working(ensemble, N, rng)
    return _draw(ensemble, N, rng, lifted)


def _is_designed(ensemble: Ensemble) -> bool:
    """Whether it is written as `design` writes them, with rows that start the decoding."""
    rows = zip(ensemble.checks, ensemble.hidden_row_weights, strict=True)
    is_detailed = ensemble.spreads_checks or ensemble.opens_cycles
    starters = sum(kind.share for kind, K in rows if K == 1) if is_detailed else 0
    return starters > _MANY_STARTERS and ensemble.heaviest("noise") <= 2


def _draw_working(ensemble: Ensemble, N: int, rng: np.random.Generator) -> Code:
    # Other ensembles get one attempt, so that a seed keeps its code.
    for _ in range(_ATTEMPTS if ensemble.opens_cycles else 1):
        code = _draw_plainly(ensemble, N, rng)
        unknown = code.anatomy.unstarted.size
        if not unknown or ensemble.bias != 0.5:
            return code
    if ensemble.anatomy.mirrors_of("partial"):
        raise InputError(
            "every code of this ensemble would fail even without noise: some message bits can be "
            "complemented without changing a sent one (a partial mirror)"
        )
    raise InputError(
        f"this code of N = {N:,} cannot be relied on even without noise: decoding stops with "
        f"{unknown:,} message bits unknown. Take a longer code or another seed, or design one "
        "for this length with -N"
    )


def _draw(ensemble: Ensemble, N: int, rng: np.random.Generator, lifted: bool) -> Code:
    # Near the limit the estimate cannot tell, and a code that can be drawn plainly must be.
    if lifted or ensemble.size_at(N)[1] > LARGEST_CORE:
        lifted = estimated_core(ensemble, N) > (0 if lifted else 1.2 * LARGEST_CORE)
    if not lifted:
        with suppress(CoreTooLarge):
            return _draw_plainly(ensemble, N, rng)
    return _draw_by_lifts(ensemble, N, rng)


def estimated_core(ensemble: Ensemble, N: int) -> int:
    """The rows of B's largest dense core, from a small draw that has a stream of its own."""
    if not ensemble.is_mn or ensemble.heaviest("noise") <= 2:
        return 0
    small = N >> _lifts(ensemble, N)
    edges, is_noise = (
        draw_edges(ensemble, small, stream(0, "core")),
        _has_role(ensemble, small, "noise"),
    )
    b, size = _restrict(edges, is_noise), is_noise.sum()
    B = from_entries(b.checks, b.bits, (size, size))
    return (
        max(core_rows(B[block, block]) for block in diagonal_blocks(b.checks, b.bits, size))
        * N
        // small
    )


def _lifts(ensemble: Ensemble, N: int) -> int:
    """As many as leave each block of B its smallest base, and move N by 0.1% at most."""
    rows = N * max(kind.share for kind in ensemble.bits if kind.role == "noise")
    room = min(rows / SMALLEST_BASE, N / (500 * ensemble.period))
    return max(math.floor(math.log2(room)), 0)


def _draw_by_lifts(ensemble: Ensemble, N: int, rng: np.random.Generator) -> Code:
    require_memory(drawing_memory(ensemble, N) / 4, f"drawing a code of N = {N:,}")
    lifts = _lifts(ensemble, N)
    base = _draw_plainly(ensemble, ensemble.require_length(round(N / 2**lifts)), rng)
    A, B = base.A, base.B
    for _ in range(lifts):
        A, B = lift(A, rng), lift(B, rng)
    return Code(A, B, base.toggled_entries * 2**lifts, ensemble.bias)


def _has_role(ensemble: Ensemble, N: int, role: str) -> np.ndarray:
    return np.repeat([kind.role == role for kind in ensemble.bits], node_counts(ensemble.bits, N))


def _draw_plainly(ensemble: Ensemble, N: int, rng: np.random.Generator) -> Code:
    require_memory(drawing_memory(ensemble, N), f"drawing a code of N = {N:,}")
    checks = int(node_counts(ensemble.checks, N).sum())
    is_message, is_noise = (_has_role(ensemble, N, role) for role in ("message", "noise"))
    edges = draw_edges(ensemble, N, rng)
    a, b = _restrict(edges, is_message), _restrict(edges, is_noise)
    b, toggled = make_invertible(b, checks, rng) if ensemble.is_mn else (b, 0)
    B = from_entries(b.checks, b.bits, (checks, is_noise.sum()))
    if ensemble.spreads_checks:
        spread(a, B, rng)
    if ensemble.opens_cycles:
        open_cycles(a, B, int(is_message.sum()), rng)
        remove_light_words(a, B, int(is_message.sum()), rng)
    is_punctured = is_message.any() and not ensemble.is_mn
    return Code(
        A=from_entries(a.checks, a.bits, (checks, is_message.sum())),
        B=B,
        toggled_entries=toggled,
        bias=ensemble.bias,
        places=np.arange(is_message.size) if is_punctured else None,
    )


def drawing_memory(ensemble: Ensemble, N: int) -> int:
    """In bytes, besides the dense core that L ≥ 3 needs."""
    bits, checks, ones = ensemble.size_at(N)
    return 105 * ones + 20 * (bits + checks)


def _restrict(edges: Edges, chosen: np.ndarray) -> Edges:
    """The edges of the chosen bits, which are numbered afresh."""
    keep = chosen[edges.bits]
    return Edges(edges.checks[keep], (np.cumsum(chosen) - 1)[edges.bits[keep]], edges.links[keep])


def elimination_dominates(ensemble: Ensemble, N: int) -> bool:
    """Whether a plain code would take longer to encode than its threshold takes to find."""
    return estimated_core(ensemble, N) > SLOW_CORE
