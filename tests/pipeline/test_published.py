"""The committed results, and the comparison that guards them."""

import re

import pytest
from oracles import PUBLISHED, ROOT, THRESHOLDS

from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.comparison import differences
from mncodes.questions.catalogue import TABLES
from mncodes.questions.toolkit.declaration import ANY

TOLERANCES = {"grid": 0.0001, "monte_carlo": 0.0015, "tap": 0.002}


@pytest.mark.parametrize(("name", "transition"), [("fig1a", 1), ("fig1b", 0)])
def test_every_point_is_within_tolerance(name, transition):
    table = read_table(PUBLISHED / "tables" / f"{name}.csv")
    for (K, C, L, bias), rows in table.groupby(["K", "C", "L", "bias"]):
        [expected] = rows[rows.method == "grid"].p
        if (K, C, L, bias, "bsc") in THRESHOLDS:
            expected = THRESHOLDS[K, C, L, bias, "bsc"][transition]
        assert ((rows.p - expected).abs() <= rows.method.map(TOLERANCES)).all()


def test_every_column_is_documented():
    manual = (ROOT / "docs" / "columns.md").read_text()
    columns = {
        column for path in (PUBLISHED / "tables").glob("*.csv") for column in read_table(path)
    }
    stems = {re.sub("_(low|high|stderr)$", "", column) for column in columns}
    assert {stem for stem in stems if f"`{stem}`" not in manual} == set()


ROW_BY_ROW = [p for p in sorted(PUBLISHED.glob("tables/*.csv")) if not TABLES[p.stem].achieved]


@pytest.mark.parametrize("path", ROW_BY_ROW, ids=lambda path: path.stem)
@pytest.mark.slow
def test_check_sees_a_lost_row_or_a_moved_number_in_every_table(tmp_path, path):
    table, fresh = read_table(path).head(40), tmp_path / path.name
    (tmp_path / "published").mkdir()
    path = tmp_path / "published" / path.name
    write_table(path, table)
    assert not list(differences(path, path))
    write_table(fresh, table.iloc[1:])
    assert list(differences(fresh, path))
    allowed = TABLES[path.stem].tolerances
    for column in table.select_dtypes("number").dropna(axis=1, how="all"):
        if allowed.get(column) != ANY:
            moved = table.astype({column: float})
            moved.loc[table[column].first_valid_index(), column] += 0.05 + allowed.get(column, 0)
            write_table(fresh, moved)
            assert list(differences(fresh, path)), column


def shifted(method, amount):
    return lambda table: table.assign(
        p=table.p + amount * ((table.method == method) & (table.C == 4))
    )


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (shifted("tap", 1e-4), None),
        (shifted("tap", 1e-3), "method=tap K=2 C=4"),
        (shifted("grid", 5e-5), "method=grid K=2 C=4"),
        (shifted("monte_carlo", float("nan")), "p is nan"),
        (lambda table: table.iloc[1:], "0 rows in this run"),
        (lambda table: table.drop(columns="p"), "p is"),
    ],
)
def test_check_fails_on_a_real_difference_only(tmp_path, damage, complaint):
    published = PUBLISHED / "tables" / "fig1b.csv"
    write_table(tmp_path / "fig1b.csv", damage(read_table(published)))
    found = "\n".join(differences(tmp_path / "fig1b.csv", published))
    assert complaint in found if complaint else not found
