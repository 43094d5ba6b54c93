"""From an ensemble to one code. `reference.draw_code` is the plain version.

A *plain* draw matches sockets at random, makes B invertible, and then improves A if the ensemble
asks for it. The construction "peg" joins the same sockets edge by edge instead: in an MN code first
those of B, and those of A once B is invertible.

Inverting B solves most rows one by one, and leaves a *dense core* of the others to Gaussian
elimination. For L ≥ 3 that core grows in proportion to N, and its cost as N³. One of more than
`SLOW_CORE` rows takes seconds, and one of more than `LARGEST_CORE` raises `CoreTooLarge`.

So a long code may be drawn by *lifts*. A lift doubles every bit and check, and joins the two copies
of each edge straight or crossed, at random. It keeps all weights, and B stays invertible, so only
the short code at the start, the *base*, has a core.
"""

import math
from contextlib import suppress

import numpy as np

from mncodes.basics.errors import InputError
from mncodes.basics.memory import require_memory
from mncodes.basics.seeding import Seed, generator, stream
from mncodes.codes.algebra.blocks import diagonal_blocks
from mncodes.codes.algebra.gf2 import LARGEST_CORE, SLOW_CORE, CoreTooLarge, core_rows
from mncodes.codes.algebra.lifting import SMALLEST_BASE, lift
from mncodes.codes.algebra.matrix import from_entries
from mncodes.codes.code import Code
from mncodes.codes.drawing.choices import require_construction
from mncodes.codes.drawing.cycles import open_cycles
from mncodes.codes.drawing.four_cycles import open_four_cycles
from mncodes.codes.drawing.graph import (
    NO_EDGES,
    Edges,
    draw_edges,
    is_chain,
    node_counts,
    split_links,
)
from mncodes.codes.drawing.growth import grow
from mncodes.codes.drawing.light_words import remove_light_words
from mncodes.codes.drawing.ordering import with_message_first
from mncodes.codes.drawing.repair import make_invertible
from mncodes.codes.drawing.spreading import spread
from mncodes.codes.drawing.starting import Flaw, flaw_of
from mncodes.ensemble import Ensemble

_ATTEMPTS = 30
"""The most draws in search of a code that decodes without noise."""

_CORE_MARGIN = 1.2
"""How many times too large the estimated core must be before no plain draw is tried. Near the limit
the estimate cannot tell, and only a plain draw can be grown or have exactly the length N."""

_MEMORY_OF_GROWTH = 1.5
"""The peak memory of the construction "peg", as a multiple of a random draw's."""

_LEAST_PERIODS_IN_A_BASE = 500
"""A base's length is rounded to a multiple of `ensemble.period`, at which every node gets its
exact weight. That then moves N by ≤ 0.1%."""


def draw_code(
    ensemble: Ensemble, N: int, seed: Seed, lifted: bool = False, construction: str = "random"
) -> Code:
    """A random code of the `ensemble`, whose message length is the nearest to `N` that fits.

    `seed` is a whole number or a numpy generator. One seed always draws one code.

    With `lifted`, a long MN code is made from a short one by repeated lifts, in a time proportional
    to N; N then moves by up to 0.1%. That also happens unasked if B would be too large to encode
    otherwise. It changes nothing where encoding is quick anyway, as for L = 2.

    The `construction` "random" gives a typical code. "peg", progressive edge growth, gives one of
    the same weights without the short cycles of light bits, which cause most of a short code's
    error floor. It is never lifted.

    A draw that would fail even without noise, where long codes of the ensemble do not, is replaced
    by the next. Chains and lifted codes are taken as they come.

    >>> code = mn.draw_code(mn.Ensemble.regular(3, 6, 3), N=100, seed=1)
    >>> code.message_bits, code.codeword_bits
    (100, 200)
    """
    require_construction(ensemble, construction, lifted)
    N = ensemble.require_length(N)
    rng = generator(seed, "code")
    code = _draw_plainly_or_by_lifts(ensemble, N, rng, construction, prefers_lifts=lifted)
    return code if ensemble.is_mn else with_message_first(code)


def _draw_working(ensemble: Ensemble, N: int, rng: np.random.Generator, construction: str) -> Code:
    """The first plain draw without a `Flaw`, or else the first with the least."""
    best, least = None, Flaw.STUCK_BITS
    for _ in range(_ATTEMPTS):
        code = _draw_plainly(ensemble, N, rng, construction)
        flaw = flaw_of(code, ensemble)
        if flaw == Flaw.NONE:
            return code
        if flaw < least:
            best, least = code, flaw
    if best is None:
        raise InputError(
            f"N = {N:,} is too short for this ensemble: each of {_ATTEMPTS} draws would stall even "
            "without noise. Take a longer code"
        )
    return best


def _draw_plainly_or_by_lifts(
    ensemble: Ensemble, N: int, rng: np.random.Generator, construction: str, prefers_lifts: bool
) -> Code:
    """A code by lifts if B's dense core would be too large, or with `prefers_lifts` if it has any.

    Otherwise a plain draw. The construction "peg" cannot be lifted, and is refused instead.
    """
    _, checks, _ = ensemble.size_at(N)
    if prefers_lifts:
        needs_lifts = estimated_core(ensemble, N) > 0
    else:
        needs_lifts = (
            checks > LARGEST_CORE and estimated_core(ensemble, N) > _CORE_MARGIN * LARGEST_CORE
        )
    if not needs_lifts:
        with suppress(CoreTooLarge):
            return _draw_working(ensemble, N, rng, construction)
    if construction == "peg":
        raise InputError(
            f"N = {N:,} is too long for construction peg: B could be inverted only if the code "
            "were lifted. Take a shorter code, or construction random"
        )
    return _draw_by_lifts(ensemble, N, rng)


def estimated_core(ensemble: Ensemble, N: int) -> int:
    """About how many rows B's largest dense core would have in a plain draw of length N.

    It is scaled up from a short draw with fixed random numbers, so the caller's seed is untouched.
    """
    if not ensemble.is_mn or ensemble.heaviest("noise") <= 2:
        return 0
    short_N = N // 2 ** _lifts(ensemble, N)
    is_noise = _has_role(ensemble, short_N, "noise")
    b = _restrict(draw_edges(ensemble, short_N, stream(0, "core")), is_noise)
    size = is_noise.sum()
    B = from_entries(b.checks, b.bits, (size, size))
    # A coupled code's B falls into square blocks on the diagonal, each with a core of its own.
    blocks = diagonal_blocks(b.checks, b.bits, size)
    return max(core_rows(B[block, block]) for block in blocks) * N // short_N


def _lifts(ensemble: Ensemble, N: int) -> int:
    """How often a base is doubled to reach length N: as often as leaves the base long enough.

    Its most numerous kind of sent bit keeps `SMALLEST_BASE` bits, below which elimination is quick.
    """
    rows = N * max(kind.share for kind in ensemble.bits if kind.role == "noise")
    most_growth = min(rows / SMALLEST_BASE, N / (_LEAST_PERIODS_IN_A_BASE * ensemble.period))
    return max(math.floor(math.log2(most_growth)), 0)


def _draw_by_lifts(ensemble: Ensemble, N: int, rng: np.random.Generator) -> Code:
    """A code of about length N: a plain draw of the base, whose A and B are then lifted."""
    # Lifts hold no lists of edges, and take about a quarter of the memory.
    require_memory(drawing_memory(ensemble, N) / 4, f"drawing a code of N = {N:,}")
    lifts = _lifts(ensemble, N)
    base = _draw_plainly(ensemble, ensemble.require_length(round(N / 2**lifts)), rng)
    A, B = base.A, base.B
    for _ in range(lifts):
        A, B = lift(A, rng), lift(B, rng)
    return Code(A, B, base.toggled_entries * 2**lifts, ensemble.bias, construction="random")


def _has_role(ensemble: Ensemble, N: int, role: str) -> np.ndarray:
    """For each column of [A | B] at length N, whether its role is this: "message" or "noise"."""
    return np.repeat([kind.role == role for kind in ensemble.bits], node_counts(ensemble.bits, N))


def _draw_plainly(
    ensemble: Ensemble, N: int, rng: np.random.Generator, construction: str = "random"
) -> Code:
    """One draw of message length N, without lifts. `a` and `b` are the edges of A and of B.

    Growth and the trades change their first argument in place.
    `toggled` counts the entries that B lost or gained to become invertible.
    """
    is_grown = construction == "peg"
    memory = drawing_memory(ensemble, N) * (_MEMORY_OF_GROWTH if is_grown else 1)
    require_memory(memory, f"drawing a code of N = {N:,}")
    kind_of_bit, kind_of_check = (
        np.repeat(np.arange(len(kinds)), node_counts(kinds, N))
        for kinds in (ensemble.bits, ensemble.checks)
    )

    def among_like_checks(edges: Edges) -> Edges:
        return split_links(edges, kind_of_check[edges.checks])

    def regrow(edges: Edges, beside: Edges = NO_EDGES) -> None:
        edges = among_like_checks(edges)
        grow(edges, rng, beside)
        # A chain needs sections so long that they are not crowded.
        if not is_chain(ensemble):
            open_four_cycles(edges, beside, rng)

    checks = kind_of_check.size
    is_message, is_noise = (_has_role(ensemble, N, role) for role in ("message", "noise"))
    edges = draw_edges(ensemble, N, rng)
    if is_grown and not ensemble.is_mn:
        regrow(edges)
    a, b = _restrict(edges, is_message), _restrict(edges, is_noise)
    toggled = 0
    if ensemble.is_mn:
        if is_grown:
            regrow(b)
        b, toggled = make_invertible(b, checks, rng)
        if is_grown:
            regrow(a, beside=b)
    B = from_entries(b.checks, b.bits, (checks, is_noise.sum()))
    if ensemble.spreads_checks:
        spread(a, B, rng)
    if ensemble.opens_cycles:
        hidden = int(is_message.sum())
        if not is_grown:
            # So many edges move that each check must keep its kinds of bit too.
            open_cycles(split_links(among_like_checks(a), kind_of_bit[a.bits]), B, hidden, rng)
        remove_light_words(among_like_checks(a), B, hidden, rng)
    # Given `places`, a Code asks its encoder which bits are the message, and does not assume ξ.
    needs_places = is_message.any() and not ensemble.is_mn
    return Code(
        A=from_entries(a.checks, a.bits, (checks, is_message.sum())),
        B=B,
        toggled_entries=toggled,
        bias=ensemble.bias,
        places=np.arange(is_message.size) if needs_places else None,
        construction=construction,
    )


def drawing_memory(ensemble: Ensemble, N: int) -> int:
    """About the peak bytes of a plain draw, besides the dense core that L ≥ 3 needs.

    The factors are empirical: the edges are held several times over, as 8-byte indices.
    """
    bits, checks, ones = ensemble.size_at(N)
    return 105 * ones + 20 * (bits + checks)


def _restrict(edges: Edges, chosen: np.ndarray) -> Edges:
    """The edges of the bits where the mask `chosen` is true. Those bits are numbered afresh."""
    keep = chosen[edges.bits]
    return Edges(edges.checks[keep], (np.cumsum(chosen) - 1)[edges.bits[keep]], edges.links[keep])


def elimination_dominates(ensemble: Ensemble, N: int) -> bool:
    """Whether a plain code would take longer to encode than its threshold takes to find."""
    return estimated_core(ensemble, N) > SLOW_CORE
