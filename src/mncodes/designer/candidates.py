"""Which climbs are made, for long codes or for one length, and the loop that makes one.

A *shape* is a family of codes. Its function takes the rate and limits on the ones of A's rows and
columns, and returns the `Kinds` that a climb may mix:

    raptor              no bit is sent as it is. Decoding starts from rows with K = L = 1, of which
                        there are at least `least_degree_one` per message bit.
    repeat_accumulate   every bit is sent, and lies in at least `fewest_sure` sure rows
    mostly_sent         all bits are sent but a few heavy ones

The rates at which each shape is tried, the limits on weights, and the stages were found by trial.
"""

import math
from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from mncodes.channels import Channel
from mncodes.designer.climb import ITERATIONS, Climb
from mncodes.designer.mixture import Kinds
from mncodes.designer.shapes import mostly_sent, raptor, repeat_accumulate

_HEAVY_COLUMN = 30
"""At high rates, columns of more ones gain under 1% of the noise, and ruin codes of N = 1000."""


class Stage(NamedTuple):
    """The flooding iterations that a climb allows, and how finely its solver resolves a density."""

    iterations: int
    grid_size: int


class Recipe(NamedTuple):
    """All that defines one candidate."""

    kinds: Kinds
    """The rows and columns that it may mix, and its first guess."""
    stages: tuple[Stage, ...]
    """One climb for each, from where the last one ended."""
    says_sent: bool = True
    """Whether its file has the key `sent`. Codes of such a file are drawn without short cycles."""


def for_long_codes(rate: float, max_weight: int) -> Iterator[Recipe]:
    """One or two recipes for a high spinodal, with at most `max_weight` ones a row or column."""
    last_stage = Stage(ITERATIONS, grid_size=24)
    if rate < 0.8:
        yield Recipe(raptor(rate, max_weight), (last_stage,), says_sent=False)
    if rate > 0.7:
        kinds = repeat_accumulate(rate, min(max_weight, _HEAVY_COLUMN), heaviest_row=max_weight)
        # With many iterations from the start, a climb sees only the narrowest place, and stalls.
        yield Recipe(kinds, (Stage(40, grid_size=16), Stage(120, grid_size=16), last_stage))


def for_length(rate: float, max_weight: int, N: int) -> Iterator[Recipe]:
    """Six to nine recipes for N message bits, with at most `max_weight` ones a row or column.

    The solver knows nothing of error floors, so they differ in their limits on the weights and
    iterations, and drawn codes must decide among them.
    """
    # A column's ones need rows to spread over: it may meet a quarter of the parity rows, which
    # are those beyond one for each message bit.
    parity_rows = N * (1 / rate - 1)
    column_limit = min(max_weight, max(round(parity_rows / 4), 8))
    # Low rates need heavier columns, and high rates heavier rows.
    column_factor = max(1, 0.5 / rate)
    row_for_rate = math.ceil(6 / (1 - rate))

    for lightest_column, usual_heaviest in ((5, 12), (6, 16), (7, 24)):
        heaviest_column = min(round(usual_heaviest * column_factor), column_limit)
        heaviest_row = min(max(row_for_rate, min(heaviest_column, 24)), max_weight)
        for speedup in (1.3, 0.8):
            kinds = mostly_sent(rate, heaviest_column, heaviest_row, lightest_column)
            yield Recipe(kinds, _stages_for(N, speedup))
    if rate > 0.6:
        for fewest_sure in (3, 4, 5):
            kinds = repeat_accumulate(rate, min(16, column_limit), max_weight, fewest_sure)
            yield Recipe(kinds, _stages_for(N, speedup=1.3))
    if rate < 0.45:
        heaviest = min(max(round(6 / rate), 20), max_weight)
        for speedup in (1, 0.6):
            yield Recipe(raptor(rate, heaviest, least_degree_one=0.2), _stages_for(N, speedup))


def _stages_for(N: int, speedup: float) -> tuple[Stage, ...]:
    """The stages of a climb that ends with 35·(N/700)^⅓ iterations, divided by `speedup`.

    A short code strays far from its ensemble's path. Asking for few iterations keeps that path
    clear of the places where decoding would stall.
    """
    iterations = min(round(35 * (N / 700) ** (1 / 3) / speedup), ITERATIONS)
    last_stage = Stage(iterations, grid_size=12 if iterations < 100 else 16)
    if iterations > 50:
        # With many iterations from the start, a climb stalls.
        return Stage(30, grid_size=12), last_stage
    return (last_stage,)


def climbed(
    recipe: Recipe,
    channel: type[Channel],
    steps: int,
    rng: np.random.Generator,
    map_over: Callable[..., Any] = map,
    after_step: Callable[[Climb], object] = lambda climb: None,
) -> Climb | None:
    """The last stage's climb, which holds the final mixture and the noise that it bears.

    Each stage makes up to `steps` steps. None if nothing of the rate was found that decodes.
    `rng` picks the kinds to try, and `map_over` is `map`, or its like on several threads.
    """
    mixture, noise = recipe.kinds.first_guess(), 0.0
    if mixture is None:
        return None
    for stage in recipe.stages:
        # The last stage's noise is only a guess, from which this one finds its own; 0 means none.
        climb = Climb(recipe.kinds, channel, stage.grid_size, mixture, noise, stage.iterations)
        for _ in range(steps):
            if climb.is_stuck:
                break
            climb.step(rng, map_over)
            after_step(climb)
        mixture, noise = climb.mixture, climb.noise
    return climb if climb.has_arrived else None
