import pytest
from oracles import PUBLISHED

from mncodes.formats.tables import read_table
from mncodes.questions.extensions.blind import claims, measure
from mncodes.questions.extensions.maxwell.claims import equal_areas

ENDS = ["p_decoded", "p_failed"]


def published(name):
    return read_table(PUBLISHED / "tables" / f"{name}.csv")


def test_the_search_finds_a_bracket_without_being_told_where(monkeypatch):
    monkeypatch.setattr(measure, "grid_transition", lambda *_: 0.3)
    monkeypatch.setattr(measure, "shannon_limit", lambda *_: 0.3)
    [row] = measure.measure(0, 16, 4, 2400, 1, 0.01, "point", [3, 6, 3, 0.5])
    assert (row["p_decoded"], row["p_failed"]) == (0.1, 0.11)


@pytest.mark.parametrize("shift", [0, -0.01, 0.01])
def test_the_main_verdict_fails_if_any_one_transition_lay_elsewhere(shift):
    table = published("blind_transitions")
    assert (table.role == "point").sum() == 13
    for row in table.index[table.role == "point"]:
        moved = table.assign(p_uncoupled=table.p_uncoupled + shift * (table.index == row))
        assert claims.found_blindly.judge(moved)["verdict"] == (
            "contradicted" if shift else "reproduced"
        )


def test_the_controls_can_fail():
    table = published("blind_transitions")
    at_shannon = table.assign(**dict.fromkeys(ENDS, table.p_shannon_uncoupled))
    lower_if_long = table.assign(**{e: table[e] - 0.003 * (table.role == "longer") for e in ENDS})
    areas = published("maxwell")
    for claim, true, false in (
        (claims.stops_short, table, at_shannon),
        (claims.ends_do_not_matter, table, lower_if_long),
        (equal_areas, areas, areas.assign(p_areas=areas.p_areas + 0.001)),
    ):
        assert [claim.judge(t)["verdict"] for t in (true, false)] == ["reproduced", "contradicted"]
