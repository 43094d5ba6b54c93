"""Programs and files of the third release still work. release3/ was written by commit a9adb11.

finished/ holds a whole run with its records, but without logs and figures.
"""

import shutil
from pathlib import Path

import numpy as np
import pytest
from compatibility.promises import (
    assert_keeps,
    assert_keeps_columns,
    assert_keeps_table,
    make_tables,
    output_of,
    read_json,
)

from mncodes.formats.tables import read_table
from mncodes.pipeline.records import record_of

STORED = Path(__file__).with_name("release3")
FINISHED = STORED / "finished/results/finished"


def test_a_program_sees_what_it_saw(tmp_path):
    assert_keeps(output_of("third_release.py", tmp_path), read_json(STORED / "program.json"))


def test_every_table_keeps_its_columns():
    assert_keeps_columns(STORED / "columns.json")


def test_stored_records_open_whole():
    records = sorted(FINISHED.rglob(".*.json"))
    assert len(records) > 10
    for path in records:
        output = path.with_name(path.name.removeprefix(".").removesuffix(".json"))
        assert_keeps(record_of(output), read_json(path), output.name)


@pytest.mark.slow
def test_a_finished_run_can_be_run_again(tmp_path):
    run = make_tables(shutil.copytree(STORED / "finished", tmp_path / "copy"), "finished")
    assert read_json(run / "provenance.json")["outdated"] == []
    # Another processor may tip one step of a search.
    assert_keeps_table(run / "tables/study.csv", FINISHED / "tables/study.csv", 0.011)
    new, old = (read_table(folder / "tables/error_rates.csv") for folder in (run, FINISHED))
    assert new.frame_error_rate_low[0] <= old.frame_error_rate_high[0]
    assert old.frame_error_rate_low[0] <= new.frame_error_rate_high[0]
    archives = sorted(FINISHED.rglob("*.npz"))
    assert len(archives) == 2
    for path in archives:
        with np.load(path) as was, np.load(run / path.relative_to(FINISHED)) as now:
            assert all(np.array_equal(was[name], now[name]) for name in was), path
