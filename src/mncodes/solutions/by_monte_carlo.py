"""A solution by the paper's Monte Carlo integration, which also serves a wrong prior."""

import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.errors import InputError
from mncodes.channels import Erasure
from mncodes.saddle.equations import Known, equations_of
from mncodes.saddle.monte_carlo import CERTAIN_AT_FIRST, TOO_SURE, MonteCarloSolver, holds_fields
from mncodes.solutions.solution import Order, Problem, Solution, anywhere, pooled_edges, solution_of

_MAX_ITERATIONS = 20_000
_USUAL_SAMPLES, _FEWEST_SAMPLES, _MEMBERS_IN_ALL = 100_000, 10_000, 4_000_000
"""By default a population has the first, unless an ensemble has too many densities for that."""

_BATCHES = 16
"""Stretches of the run at rest. They are made longer until their means are independent."""
_STANDARD_ERRORS = 4
_NO_DRIFT = 1e-4
_MEASURED_MEMBERS = 1.5e8
"""In all measurements of the free energy, which then take about half a second."""
_FINITE_SAMPLE = 1
"""Over √samples: how far so many members may move the overlap, however long they are watched."""
_NOISE_SHIFT = 0.15
"""Over √samples: how far they may move a spinodal, in flip rate."""
_JUMP = 0.03
"""A bend of the overlap across that shift which no smooth branch has."""

_CLEAN = 0.9999

_ASTRAY = "the sample is too small: it went, in part, to a mirror that infinite length rules out"
_AT_A_JUMP = "the noise lies so close to a jump of the solution that this sample may be misled"


def by_monte_carlo(problem: Problem, samples: int | None, rng: np.random.Generator) -> Solution:
    """The solution of populations of so many `samples`, with an accuracy."""
    ensemble, equations = problem.ensemble, equations_of(problem.ensemble)
    affordable = max(_MEMBERS_IN_ALL // equations.density_count, _FEWEST_SAMPLES)
    samples = samples or min(_USUAL_SAMPLES, affordable)
    solver = MonteCarloSolver(ensemble, samples, rng, problem.field_scale)
    solver.is_wary = True  # a start may first fade, and then grow
    found = in_populations(problem, solver, with_history=True)
    # So little noise that no wrong bit is left does no harm, however sure the prior is.
    if not holds_fields(problem.channel, problem.field_scale) and found.overlap < _CLEAN:
        raise InputError(f"{TOO_SURE}; choose the method tap")
    if not found.converged:
        return replace(found, accuracy=anywhere(found.overlap))
    accuracy, notes = (found.accuracy or 0) + _FINITE_SAMPLE / math.sqrt(samples), found.notes

    is_lopsided = abs(found.magnetisation - found.self_overlap) > _JUMP + 2 * accuracy
    if found.overlap < -accuracy or (problem.field_scale == 1 and is_lopsided):
        return replace(found, accuracy=anywhere(found.overlap), notes=(*notes, _ASTRAY))

    channel, cap = problem.channel, problem.max_iterations or _MAX_ITERATIONS
    # A flip rate tells about twice as much as an erasure rate, and four times as much as sigma.
    shift = _NOISE_SHIFT / math.sqrt(samples) * {"bsc": 1, "bec": 2, "awgn": 4}[channel.name]
    shift = min(shift, channel.noise / 10, (channel.ceiling - channel.noise) / 10)
    nearby = [
        abs(solver.solve(type(channel)(noise), _start(problem, solver), cap, 10).overlap)
        for noise in (channel.noise - shift, channel.noise + shift)
    ]
    distances = [overlap - abs(found.overlap) for overlap in nearby]
    if abs(sum(distances)) > _JUMP + 2 * accuracy:
        accuracy += max(map(abs, distances))
        notes += (_AT_A_JUMP,)
    return replace(found, accuracy=accuracy, notes=notes)


def _start(problem: Problem, solver: MonteCarloSolver) -> Known:
    """On erasures a message is blank or certain, so a blind start's nudge is a few certain ones."""
    needs_nudge = isinstance(problem.channel, Erasure) and solver.equations.always_blank
    if needs_nudge and problem.known == 0:
        return max(CERTAIN_AT_FIRST, 30 / solver.samples)
    return problem.start(solver.equations)


def in_populations(
    problem: Problem, solver: MonteCarloSolver, with_history: bool = False
) -> Solution:
    """One run of a solver of the problem's ensemble and field scale.

    Its accuracy allows only for the run's own fluctuations. Its history is empty unless asked for.
    """
    history: list[Order] = []
    cap = problem.max_iterations or _MAX_ITERATIONS
    solver.start_as_receiver(problem.channel, _start(problem, solver))
    watch = (lambda beliefs: history.append(Order.of(beliefs))) if with_history else None
    iterations, converged = solver.settle(cap, watch)
    has_mirror = bool(problem.ensemble.anatomy.mirrors_of("whole"))
    is_biased = problem.ensemble.bias != 0.5
    if has_mirror and is_biased and converged and Order.of(solver.glance()).overlap < 0:
        # Only a finite sample can end on the mirror against a bias.
        solver.turn_to_mirror()
        history[:] = [step.mirrored() for step in history]
        more, converged = solver.settle(cap - iterations, watch)
        iterations += more
    orders, histograms = [Order.of(solver.glance())], _histograms(problem, solver)
    accuracy = 0.0
    while converged:
        # What took long to settle also fluctuates slowly.
        orders, histograms = _watched(problem, solver, max(iterations // _BATCHES, 5))
        means = np.reshape([order.overlap for order in orders], (_BATCHES, -1)).mean(axis=1)
        accuracy = _STANDARD_ERRORS * float(means.std(ddof=1)) / math.sqrt(_BATCHES)
        # The squared step between independent means is twice their variance; a drift's is less.
        if np.square(np.diff(means)).mean() >= means.var() or np.ptp(means) <= _NO_DRIFT:
            break
        converged = iterations + len(orders) <= cap
        history += orders[: cap - iterations] if with_history else []
        iterations = min(iterations + len(orders), cap)

    order = Order(*np.mean(orders, axis=0).tolist())
    if has_mirror and not is_biased and order.overlap < 0:  # the mirror is as good
        order, history = order.mirrored(), [step.mirrored() for step in history]
        histograms |= {name: own[::-1] for name, own in histograms.items() if "rho" not in name}
    affordable = _MEASURED_MEMBERS / (solver.equations.density_count * solver.samples)
    measurements = int(np.clip(affordable, 10, 200)) if converged else 0
    score = replace(solver.measure(iterations, converged, measurements), overlap=order.overlap)
    energy, size = solver.field_energy, solver.samples
    found = solution_of(problem, score, order, energy, history, histograms, size)
    return replace(found, accuracy=accuracy)


def _watched(
    problem: Problem, solver: MonteCarloSolver, length: int
) -> tuple[list[Order], dict[str, NDArray]]:
    """The order after each iteration of further batches of this `length`, and mean histograms."""
    orders: list[Order] = []
    snapshots = []
    for _ in range(_BATCHES):
        solver.advance(length, lambda beliefs: orders.append(Order.of(beliefs)))
        snapshots.append(_histograms(problem, solver))
    return orders, {name: np.mean([own[name] for own in snapshots], 0) for name in snapshots[0]}


def _histograms(problem: Problem, solver: MonteCarloSolver) -> dict[str, NDArray]:
    pooled = {
        name: np.average(
            [problem.histogram(solver.population(term.inputs[0])) for term in terms],
            axis=0,
            weights=[term.weight for term in terms],
        )
        for name, terms in pooled_edges(solver.equations).items()
    }
    return pooled | {"posterior": problem.histogram(solver.glance())}
