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
from mncodes.codes.drawing.graph import Edges, draw_edges, node_counts, split_links
from mncodes.codes.drawing.growth import grow
from mncodes.codes.drawing.light_words import remove_light_words
from mncodes.codes.drawing.ordering import with_message_first
from mncodes.codes.drawing.repair import make_invertible
from mncodes.codes.drawing.spreading import spread
from mncodes.ensemble import Ensemble
from mncodes.ensemble.peeling import share_left_by_peeling

_ATTEMPTS = 10
"""Draws of a short design before it is refused."""

_LEAST_SHARE_OF_K1_ROWS = 0.049
"""Rows with K = 1 per message bit: the 0.05 that `design` gives a long code, less rounding."""

_NOTHING_LEFT = 1e-6
"""A share of unknown bits that is 0, but for the last steps of a recursion."""

_CORE_MARGIN = 1.2
"""How many times too large the estimated core must be before no plain draw is tried. Near the limit
the estimate cannot tell, and a seed that can draw its code plainly must do so."""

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

    A code of a design that could not be decoded even without noise is refused.

    >>> code = mn.draw_code(mn.Ensemble.regular(3, 6, 3), N=100, seed=1)
    >>> code.message_bits, code.codeword_bits
    (100, 200)
    """
    require_construction(ensemble, construction, lifted)
    N = ensemble.require_length(N)
    rng = generator(seed, "code")
    if _is_checked_without_noise(ensemble):
        return _draw_working(ensemble, N, rng, construction)
    return _draw_plainly_or_by_lifts(ensemble, N, rng, construction, prefers_lifts=lifted)


def _is_checked_without_noise(ensemble: Ensemble) -> bool:
    """Whether a code is refused unless, without noise, its rows lead to all message bits.

    That is asked of an ensemble that is built to start from its rows with K = 1, as those of
    `design` are: it has plenty of them, its draws are improved by trades, and no column of B has
    more than two ones, so that it never needs lifts.

    It is not asked of every ensemble that decodes without noise at infinite length. With few rows
    of K = 1, a finite code often stalls, and may yet decode from a faint guess that its rows with
    K = 2 amplify. Such a code is not refused, and its seed must go on drawing it.
    """
    is_improved = ensemble.spreads_checks or ensemble.opens_cycles
    if not is_improved or ensemble.heaviest("noise") > 2:
        return False
    rows = zip(ensemble.checks, ensemble.hidden_row_weights, strict=True)
    return sum(kind.share for kind, K in rows if K == 1) > _LEAST_SHARE_OF_K1_ROWS


def _draw_working(ensemble: Ensemble, N: int, rng: np.random.Generator, construction: str) -> Code:
    """The first plain draw that decodes without noise and without a guess, or an InputError.

    Some ensembles need a guess even at infinite length: a faint start, which rows with two unknown
    bits amplify. Failing a draw that needs none, they get the first in which it reaches every bit.
    """
    by_a_guess = None
    # Only short designs are drawn again: for the others, a seed stands for its first draw.
    for _ in range(_ATTEMPTS if ensemble.opens_cycles else 1):
        code = _draw_plainly(ensemble, N, rng, construction)
        # The message bits that are left when no row has a single unknown any more.
        unknown = code.anatomy.unstarted.size
        # A bias tells the decoder something of every message bit, which is a start too.
        if not unknown or ensemble.bias != 0.5:
            return code
        # The `stuck` bits are those of them that a guess does not reach either.
        if by_a_guess is None and not code.anatomy.stuck.size:
            by_a_guess = code
    if ensemble.anatomy.mirrors_of("partial"):
        raise InputError(
            "every code of this ensemble would fail even without noise: some message bits can be "
            "complemented without changing a sent one (a partial mirror)"
        )
    left_at_infinite_length = share_left_by_peeling(ensemble)
    if left_at_infinite_length < _NOTHING_LEFT:
        advice = "Take a longer code or another seed, or design one for this length with -N"
    elif by_a_guess is not None:
        return by_a_guess
    else:
        advice = (
            f"At infinite length, too, it stops with {100 * left_at_infinite_length:.3g}% unknown. "
            "Add rows with just one message bit that is not sent"
        )
    raise InputError(
        f"this code of N = {N:,} cannot be relied on even without noise: decoding stops with "
        f"{unknown:,} message bits unknown. {advice}"
    )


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
            return _draw_plainly(ensemble, N, rng, construction)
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
    """A code of length N, without lifts. `a` and `b` are the edges of A and of B.

    `grow`, `spread`, `open_cycles` and `remove_light_words` change their first argument in place.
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

    checks = kind_of_check.size
    is_message, is_noise = (_has_role(ensemble, N, role) for role in ("message", "noise"))
    edges = draw_edges(ensemble, N, rng)
    if is_grown and not ensemble.is_mn:
        grow(among_like_checks(edges), rng)
    a, b = _restrict(edges, is_message), _restrict(edges, is_noise)
    toggled = 0
    if ensemble.is_mn:
        if is_grown:
            grow(among_like_checks(b), rng)
        b, toggled = make_invertible(b, checks, rng)
        if is_grown:
            grow(among_like_checks(a), rng, beside=b)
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
    is_punctured = is_message.any() and not ensemble.is_mn
    code = Code(
        A=from_entries(a.checks, a.bits, (checks, is_message.sum())),
        B=B,
        toggled_entries=toggled,
        bias=ensemble.bias,
        places=np.arange(is_message.size) if is_punctured else None,
        construction=construction,
    )
    return code if ensemble.is_mn else with_message_first(code)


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
