"""A study's table says so where Monte Carlo does not follow a faint start."""

import numpy as np
import pandas as pd

from mncodes.transitions.by_monte_carlo import search_populations
from mncodes.transitions.points import Point
from mncodes.transitions.tabulate import point_transitions, trial_transitions


def row_by_monte_carlo(code):
    point, rng = Point(code, "spinodal", channel="bec"), np.random.default_rng(0)
    settings = {"members": 2000, "resolution": 0.01, "max_iterations": 300, "measurements": 1}
    [(_, probes)] = search_populations(
        point.ensemble, point.channel_kind, "spinodal", {0: rng}, **settings
    )
    solutions = pd.DataFrame(point.rows("monte_carlo", probes, trial=0))
    trials = trial_transitions(solutions, {point.code_name: point.ensemble})
    return point_transitions(trials).iloc[0]


def test_a_missed_start_is_noted_with_the_right_spinodal():
    base = [[3, 2, 1, 0, 1], [2, 0, 2, 0, 1], [2, 1, 1, 2, 3]]
    row = row_by_monte_carlo({"protograph": {"base": base, "punctured": [0]}})
    # The root of (1 − q³)(1 − q⁷) = 4q¹⁰, with q = 1 − ε, is at ε = 0.20577.
    assert "the grid solver finds 0.2058" in row.notes


def test_the_papers_codes_get_no_such_note():
    assert "faint start" not in str(row_by_monte_carlo({"K": 2, "C": 4, "L": 2}).notes)
