"""A method's row holds what that method measured, and no formula or bound passes for that."""

import math
from functools import cache

import numpy as np
import pandas as pd
import pytest
from matplotlib.figure import Figure

from mncodes.basics.scoring import Score
from mncodes.channels import Erasure
from mncodes.questions.paper.fig1a.shannon import measure as shannon_curves
from mncodes.questions.user.study.plot import draw
from mncodes.tap.trial import Trial
from mncodes.transitions.by_grid import search_grids
from mncodes.transitions.by_monte_carlo import search_populations
from mncodes.transitions.points import METHODS, Point
from mncodes.transitions.sampled import Sample, search_samples
from mncodes.transitions.search import locate
from mncodes.transitions.tabulate import tabulate


def on_erasures(base, punctured, transition):
    code = {"protograph": {"base": base, "punctured": punctured}}
    return Point(code, transition, channel="bec")


def solutions(point, method, size=2000, trials=1, resolution=0.005):
    """The rows that a study's job writes. `size` is N, or the members of a population."""
    task = point.ensemble, point.channel_kind, point.transition
    if method == "grid":
        for steps, probes in search_grids(*task, (8, 16), 1e-5, 20_000):
            yield from point.rows(method, probes, grid_size=steps)
        return
    streams = {number: np.random.default_rng(number) for number in range(trials)}
    if method == "tap":
        samples = (
            Sample(number, Trial.draw(point.ensemble, size, rng, "layered"), rng)
            for number, rng in streams.items()
        )
        searches, sizes = search_samples(samples, *task[1:], resolution), {"N": size}
    else:
        settings = {"resolution": resolution, "max_iterations": "auto", "measurements": 5}
        searches = search_populations(*task, streams, members=size, **settings)
        sizes = {"samples": size}
    for sample, probes in searches:
        yield from point.rows(method, probes, trial=sample.number, **sizes)


def tables(point, methods, **settings):
    rows = [row for method in methods for row in solutions(point, method, **settings)]
    return tabulate(pd.DataFrame(rows), {point.code_name: point.ensemble})


def row_of(point, method, **settings):
    return tables(point, [method], **settings)[1].iloc[0]


def markers(points):
    figure = Figure()
    draw(figure, points, pd.DataFrame(shannon_curves()))
    return set(figure.axes[0].get_legend_handles_labels()[1]) - {"Shannon's limit"}


@cache
def continuous():
    return tables(Point({"K": 1, "C": 2, "L": 2}, "spinodal"), METHODS, trials=3)


def test_each_method_measures_a_continuous_transition_for_itself():
    trials, points = continuous()
    limit = (1 - np.sqrt(8 / 9)) / 2  # 3·2√(p(1 − p)) = 1
    assert points.p.tolist() == pytest.approx([limit] * 3)
    assert points.p_stderr.isna().all()
    measured = points.set_index("method").p_measured
    # Errors grow from zero, and the two random methods count up to 1% of them as none.
    assert limit < measured.grid < limit + 1e-3
    assert (measured[["tap", "monte_carlo"]] > limit + 0.01).all()
    own = trials[trials.method == "tap"].p_measured
    assert (measured.tap, points.p_measured_stderr[0]) == pytest.approx((own.mean(), own.sem()))


def test_a_formula_gets_no_marker_of_a_method():
    assert markers(continuous()[1]) == {"stability limit"}


def test_an_ordinary_transition_is_what_was_measured():
    _, points = tables(Point({"K": 2, "C": 4, "L": 2}, "spinodal"), ["tap"], trials=2)
    row = points.iloc[0]
    assert (row.p, row.p_stderr) == (row.p_measured, row.p_measured_stderr)
    assert row.p_stderr > 0
    assert markers(points) == {"spinodal, TAP"}


def test_a_start_that_never_decodes_measures_zero():
    _, points = tables(Point({"K": 3, "C": 6, "L": 3}, "spinodal"), METHODS)
    assert points.p.isna().all()
    assert (points.p_measured == 0).all()


def test_an_upper_bound_of_tap_is_no_transition():
    base = [[3, 3, 1, 0, 0, 0], *[[0, 0, 2, 2, 2, 2]] * 3]
    trials, points = tables(on_erasures(base, [], "thermodynamic"), ["tap", "grid"])
    tap, grid = points.itertuples()
    # That of the (3,6) code in the first row.
    assert grid.p == pytest.approx(0.48815, abs=3e-5)
    assert tap.p_measured > 0.6
    assert np.isnan(tap.p)
    assert trials.p[trials.method == "tap"].isna().all()
    assert markers(points) == {"thermodynamic, grid solver"}


def test_the_end_of_a_tie_is_no_transition():
    base = [[1, 0, 0, 1, 1], [2, 0, 3, 1, 0], [1, 3, 1, 0, 1], [1, 0, 3, 0, 0]]
    row = row_of(on_erasures(base, [1, 4], "thermodynamic"), "grid")
    assert np.isnan(row.p)
    assert row.p_measured > 0
    assert "ties with" in row.notes


def test_monte_carlo_waits_for_its_weakest_density():
    point = on_erasures([[3, 2, 1, 0, 1], [2, 0, 2, 0, 1], [2, 1, 1, 2, 3]], [0], "spinodal")
    # The root of (1 − q³)(1 − q⁷) = 4q¹⁰, with q = 1 − ε, is at ε = 0.20577.
    row = row_of(point, "monte_carlo", size=10_000)
    assert row.p == pytest.approx(0.20577, abs=0.01)
    assert row.notes is None


def test_a_missed_start_is_no_spinodal():
    # Its faint start first fades beyond what a population can hold, and only then grows.
    rows = [(1, 1, 1, 1), (5, 2, 3, 0.8), (6, 2, 3, 0.2)]
    irregular = {
        "rows": [{"K": K, "L": L, "sent": sent, "share": share} for K, L, sent, share in rows],
        "columns": [
            {"weight": 4, "unsure": 1, "sent": True, "share": 1},
            {"weight": 4, "unsure": 0, "sent": False, "share": 0.55},
        ],
    }
    row = row_of(Point({"irregular": irregular}, "spinodal", channel="bec"), "monte_carlo")
    assert np.isnan(row.p)
    assert "only a lower bound" in row.notes


@pytest.mark.parametrize(("cap", "is_cut_short"), [("auto", False), (2000, True)])
def test_only_a_stated_cap_ends_a_run_that_still_progresses(cap, is_cut_short):
    class SlowWave:
        def solve(self, channel, known, max_iterations):
            needed = math.ceil(500 / (0.4 - channel.noise)) if channel.noise < 0.4 else 0
            decoded = 0 < needed <= max_iterations
            return Score(decoded, -max_iterations, decoded, needed, needed <= max_iterations)

    sample = Sample(0, SlowWave(), np.random.default_rng(0))
    [(_, probes)] = search_samples([sample], Erasure, "spinodal", 1e-3, max_iterations=cap)
    assert locate(probes, "spinodal") == pytest.approx(0.15 if is_cut_short else 0.4, abs=2e-3)


def test_a_run_that_neither_settles_nor_progresses_is_given_up():
    class Drift:
        def solve(self, channel, known, max_iterations):
            return Score(0, -1, False, max_iterations, False)

    sample = Sample(0, Drift(), np.random.default_rng(0))
    [(_, probes)] = search_samples([sample], Erasure, "spinodal", 0.1)
    assert max(probe.solution.iterations for probe in probes) <= 10_000
