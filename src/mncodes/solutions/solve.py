"""The library's `solve`."""

from dataclasses import replace
from numbers import Real

from mncodes.basics.errors import InputError, require_instance, require_integer, shown
from mncodes.basics.notes import warned
from mncodes.basics.seeding import require_seed, stream
from mncodes.channels import CHANNELS, Channel
from mncodes.ensemble import Ensemble
from mncodes.saddle.equations import equations_of
from mncodes.solutions.by_grid import by_grid
from mncodes.solutions.by_monte_carlo import by_monte_carlo
from mncodes.solutions.by_tap import by_tap
from mncodes.solutions.solution import Problem, Solution
from mncodes.tap.decoder import MOST_ITERATIONS
from mncodes.tap.trial import Trial
from mncodes.transitions.methods import method_for

_CLEARLY_BETTER = 0.03
"""A gain in overlap that the scatter of a code of the usual length does not explain."""

_MOST_BINS = 10_000
_FEWEST_SAMPLES, _MOST_SAMPLES = 1000, 10**7


def solve(
    ensemble: Ensemble,
    channel: Channel,
    *,
    known: float = 0,
    message_only: bool = False,
    method: str | None = None,
    field_scale: float = 1,
    N: int = 10_000,
    samples: int | None = None,
    bins: int = 51,
    max_iterations: int | None = None,
    seed: int = 0,
) -> Solution:
    """The solution that a start reaches, for the `ensemble` on a `channel` at one noise level.

    `known` is the share of the bits' cavity fields that start certain and right; 0 is the paper's
    blind start. With `message_only` it covers only the punctured bits. The priors stay as they are.

    `field_scale` is the field of the noise that the decoder assumes, over the true one. Any value
    but 1 leaves Nishimori's condition, except on erasures.

    `method` is grid, monte_carlo with populations of so many `samples`, or tap on a code of `N`
    message bits. The last two use `seed`. By default it is the grid, or for a wrong prior Monte
    Carlo. `max_iterations` caps the run, and the distributions have so many `bins`.

    >>> found = mn.solve(mn.Ensemble.regular(2, 4, 2), mn.BinarySymmetric(0.1))
    >>> found.branch, round(found.overlap, 3)
    ('suboptimal', 0.641)
    """
    problem = problem_of(ensemble, channel, known, message_only, field_scale, bins, max_iterations)
    found = solved(problem, method_of(problem, method, N, samples), N, samples, require_seed(seed))
    return replace(found, notes=warned(found.notes))


def problem_of(
    ensemble: Ensemble,
    channel: Channel,
    known: float,
    message_only: bool,
    field_scale: float,
    bins: int = 51,
    max_iterations: int | None = None,
) -> Problem:
    """The problem, or an `InputError` for the first argument that cannot serve."""
    require_instance("ensemble", ensemble, Ensemble, "Ensemble.regular(K, C, L)")
    require_instance("channel", channel, Channel, "BinarySymmetric(p), with its noise")
    if type(channel) not in CHANNELS.values():
        raise InputError("solve needs the densities of our own channels, and takes no subclass")
    if isinstance(known, bool) or not (isinstance(known, Real) and 0 <= known <= 1):
        raise InputError(f"known must be a share from 0 to 1, not {shown(known)}")
    if message_only not in (True, False):
        raise InputError(f"message_only must be True or False, not {shown(message_only)}")
    if message_only and not ensemble.anatomy.hidden:
        raise InputError("message_only is for punctured bits, and this ensemble sends all of its")
    if max_iterations is not None:
        max_iterations = require_integer("max_iterations", max_iterations, 1, MOST_ITERATIONS)
    scale, bins = channel.effective_scale(field_scale), require_integer("bins", bins, 1, _MOST_BINS)
    return Problem(ensemble, channel, float(known), bool(message_only), scale, bins, max_iterations)


def method_of(problem: Problem, stated: str | None, N: int, samples: int | None) -> str:
    """The method that serves, or an `InputError` if that or its size cannot."""
    require_integer("N", N, 1)
    if samples is not None:
        require_integer("samples", samples, _FEWEST_SAMPLES, _MOST_SAMPLES)
    return method_for(stated, problem.field_scale, ("grid", "monte_carlo", "tap"))


def solved(
    problem: Problem, method: str, N: int, samples: int | None, seed: int, trial: int = 0
) -> Solution:
    """The solution by this method. Each `trial` has a code or populations of its own."""
    rng = stream(seed, "solve", method, trial)
    if method == "grid":
        found = by_grid(problem)
    elif method == "monte_carlo":
        found = by_monte_carlo(problem, samples, rng)
    else:
        found = by_tap(problem, Trial.draw(problem.ensemble, N, rng), with_history=True)
    if method != "grid":
        found = _with_any_lost_start(problem, found)
    notes = [*problem.ensemble.notes, *found.notes]
    if problem.ensemble.bias == 0.5 and problem.ensemble.anatomy.mirrors_of("partial"):
        notes.append("two messages share a codeword (a partial mirror), and both count as right")
    return replace(found, notes=tuple(notes))


def _with_any_lost_start(problem: Problem, found: Solution) -> Solution:
    """A finite sample can lose a faint start, and then gets a note. The grid cannot."""
    is_stuck = found.converged and found.branch != "ferromagnetic"
    if not (is_stuck and equations_of(problem.ensemble).may_lose_start):
        return found
    best = by_grid(problem._replace(field_scale=1.0, max_iterations=None)).overlap
    if best - found.overlap < (found.accuracy or 0) + _CLEARLY_BETTER:
        return found
    note = (
        "decoding must grow from a faint start, which a finite sample can lose; with the right "
        f"prior the grid solver reaches an overlap of {best:.3g}"
    )
    accuracy = found.accuracy and found.accuracy + best - found.overlap
    return replace(found, accuracy=accuracy, notes=(*found.notes, note))
