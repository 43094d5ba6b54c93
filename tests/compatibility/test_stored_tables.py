"""Tables of earlier releases open, whole, and today's have all their columns."""

import csv

from compatibility.stored_files import STORED, each_stored, read_json
from oracles import PUBLISHED

from mncodes.formats.tables import read_table


@each_stored("**/*.csv")
def test_a_table_opens_whole(path):
    (*header, _), *rows = csv.reader(path.read_text().splitlines())
    table = read_table(path)[header]
    for cells, values in zip(rows, table.to_dict("records"), strict=True):
        assert cells[:-1] == [as_written(value) for value in values.values()]


def as_written(value):
    if isinstance(value, float):
        return "" if value != value else f"{value:.12g}"
    return str(value)


def test_every_published_table_keeps_its_columns():
    for name, header in read_json(STORED / "1.0.0/columns.json").items():
        columns = {*read_table(PUBLISHED / "tables" / name), "format_version"}
        assert set(header.split(",")) <= columns, name
