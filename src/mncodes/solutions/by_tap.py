"""A solution by belief propagation on one drawn code, with one message and its noise."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.scoring import FAINT
from mncodes.solutions.solution import Order, Problem, Solution, solution_of
from mncodes.tap.trial import Trial

_MAX_ITERATIONS = 20_000

_CLEARLY_WRONG = 0.1

_MIRRORED = "this code went to the mirror of the message, which its faint bias could not prevent"
_STALLED = "the beliefs keep swinging and never come to rest; these values are of the last step"


def by_tap(problem: Problem, trial: Trial, with_history: bool = False) -> Solution:
    """What TAP reaches on a trial of the problem's ensemble. The history is empty unless asked for.

    The truth serves to score the run and, if some bits are `known`, to start it.
    """
    observed = trial.observe(problem.channel, problem.field_scale)
    cap = problem.max_iterations or _MAX_ITERATIONS
    start, end = trial.run(observed, problem.known, cap, problem.message_only)
    gauge = trial.gauge(observed, end.llr, up_to_mirror=True)

    def scored(llr: NDArray) -> NDArray:
        return np.tanh((gauge * llr)[trial.scored] / 2)

    history: list[Order] = []
    bits, to_bits = trial.replay(
        observed,
        start,
        end.iterations,
        (lambda llr: history.append(Order.of(scored(llr)))) if with_history else None,
    )
    from_bits, histograms = end.llr[bits] - to_bits, {}
    is_punctured = bits < trial.code.A.shape[1]
    for name, own in (("pi", is_punctured), ("rho", ~is_punctured)):
        if own.any():
            for suffix, llr in (("", from_bits), ("_hat", to_bits)):
                histograms[name + suffix] = problem.histogram(np.tanh((gauge[bits] * llr)[own] / 2))
    beliefs = scored(end.llr)
    histograms["posterior"] = problem.histogram(beliefs)
    # An infinite field adds the same to every solution's energy, and is left out.
    fields = (observed.prior * trial.true_spins(observed.received)).astype(np.float64) / 2
    field_energy = -fields[np.isfinite(fields)].sum() / trial.N
    score, order = trial.score(observed, end, up_to_mirror=True), Order.of(beliefs)
    found = solution_of(problem, score, order, field_energy, history, histograms, beliefs.size)
    notes = list(found.notes)
    if end.ending == "stall" and order.self_overlap > FAINT:
        notes.append(_STALLED)
    if order.overlap < -_CLEARLY_WRONG:
        notes.append(_MIRRORED)
    return replace(found, notes=tuple(notes))
