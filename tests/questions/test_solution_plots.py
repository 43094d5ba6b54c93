"""What the pictures of solutions show, read back from the figure."""

import pandas as pd
import pytest
from matplotlib.figure import Figure

from mncodes.questions.user.solutions.plot import draw, draw_own

ROW = {
    **{"ensemble": "$x^$", "bias": 0.5, "channel": "bsc", "method": "grid", "noise": 0.1},
    **{"known": 0.0, "field_scale": 1.0, "trial": None, "overlap": 0.5, "accuracy": 1e-4},
    **{"entropy": 0.0, "branch": "suboptimal", "converged": True, "notes": None},
}


def bins_of(row, shares=(0.25, 0.75)):
    return [
        row | {"distribution": name, "value": value, "share": share}
        for name in ("rho", "rho_hat", "posterior")
        for value, share in zip((-0.5, 0.5), shares, strict=True)
    ]


def drawn(rows, bins=()):
    figure = Figure()
    draw(figure, pd.DataFrame(rows), pd.DataFrame(bins))
    return figure


def sweep(overlaps, **shared):
    return [ROW | shared | {"noise": i, "overlap": m} for i, m in enumerate(overlaps)]


def joined(rows):
    lines = drawn(rows).axes[0].lines
    return [list(line.get_xdata()) for line in lines if line.get_marker() == "o"]


def test_no_line_crosses_a_jump_or_reaches_a_capped_run():
    rows = sweep([1, 0.99, 0.98, 0.6, 0.55, 0.5, 0.45, 0.4])
    rows[0]["branch"], rows[6]["converged"] = "ferromagnetic", False
    assert joined(rows[::-1]) == [[0], [1, 2], [3, 4, 5], [6], [7]]
    [cross] = [line for line in drawn(rows).axes[0].lines if line.get_marker() == "x"]
    assert list(cross.get_xdata()) == [6]


def test_the_steep_end_of_a_branch_is_no_jump():
    assert joined(sweep([(left / 5) ** 0.5 for left in (4, 3, 2, 1, 0)])) == [[0, 1, 2, 3, 4]]


def test_only_the_right_prior_has_a_panel_of_entropy():
    wrong = sweep([0.5, 0.4], field_scale=2.0, entropy=None)
    figure = drawn(wrong + sweep([0.5, 0.4], channel="bec", entropy=1e-15))
    assert [len(place.axes) for place in figure.subfigs] == [1, 2]
    assert figure.subfigs[1].axes[1].get_ylim()[1] > 1e-3


def test_trials_are_averaged_only_within_a_branch():
    rows = [ROW | {"method": "tap", "trial": trial} for trial in range(3)]
    rows[2] |= {"branch": "ferromagnetic", "overlap": 1.0}
    shares = [(0.2, 0.8), (0.4, 0.6), (0.0, 1.0)]
    figure = drawn(
        rows, [b for row, own in zip(rows, shares, strict=True) for b in bins_of(row, own)]
    )
    assert len(figure.axes) == 3
    heights = [sorted(set(c.get_paths()[0].vertices[:, 1])) for c in figure.axes[0].collections]
    assert heights == [[0, 1], pytest.approx([0, 0.3, 0.7])]


def test_a_large_study_says_that_it_is_cut_short():
    rows = [row for i in range(25) for row in sweep([0.5, 0.4], ensemble=str(i), entropy=None)]
    figure = drawn(rows)
    assert len(figure.subfigs) == 20 and "first 20" in figure.get_suptitle()


@pytest.mark.parametrize("levels", [[0.1, 0.1], [0.1, 0.2]])
def test_the_commands_rows_are_drawn_with_their_names_as_text(tmp_path, levels):
    own = {"method": "tap", "accuracy": None, "entropy": None, "notes": ["take care"]}
    rows = [ROW | own | {"noise": noise} for noise in levels]
    draw_own(tmp_path / "a.svg", rows, [b for row in rows for b in bins_of(row)])
    assert "$x^$: take care." in (tmp_path / "a.svg").read_text()
