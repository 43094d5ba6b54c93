"""What the tests of every release share."""

import io
import json
import os
import runpy
from contextlib import chdir, redirect_stdout
from pathlib import Path

import forked_snakemake
import pytest
from oracles import PUBLISHED, ROOT

import mncodes as mn
from mncodes.formats.tables import read_table


def assert_keeps(new, old, place="", tolerance=3e-5):
    """All that `old` holds is in `new`, which may hold more."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key}"
            assert_keeps(new[key], value, f"{place}.{key}", tolerance)
    elif isinstance(old, list):
        for own, other in zip(new, old, strict=True):
            assert_keeps(own, other, place, tolerance)
    else:
        assert new == (pytest.approx(old, abs=tolerance) if isinstance(old, float) else old), place


def assert_keeps_columns(headers):
    """`headers` is a JSON file with the first line of each table that a release published."""
    for name, header in read_json(headers).items():
        columns = {*read_table(PUBLISHED / "tables" / name), "format_version"}
        assert set(header.split(",")) <= columns, name


def read_json(path):
    return json.loads(path.read_text())


def cells(path):
    """A table by column, and then by row."""
    return json.loads(read_table(path).to_json())


def output_of(program, folder):
    """The JSON that a program beside this file prints when it runs in `folder`."""
    with chdir(folder), redirect_stdout(io.StringIO()) as printed:
        runpy.run_path(str(Path(__file__).with_name(program)))
    return json.loads(printed.getvalue())


def snakemake(folder, *arguments):
    status, printed = forked_snakemake.run(
        [*arguments, f"--snakefile={ROOT / 'Snakefile'}", "--cores=1"],
        folder,
        os.environ | {"PYTHONPATH": str(Path(mn.__file__).parent.parent)},
    )
    assert status == 0, printed
    return printed


def make_tables(folder, run):
    """provenance.json needs every table of a study, and no figure."""
    snakemake(folder, f"results/{run}/provenance.json", "--configfile=config.yaml")
    return folder / "results" / run


def assert_keeps_table(new, old, tolerance, moving=()):
    """Columns whose names hold a word of `moving` need only be there."""
    new, old = cells(new), cells(old)
    for column, rows in old.items():
        assert len(new[column]) == len(rows), column
        if not any(word in column for word in ("notes", "capped", *moving)):
            assert_keeps(new[column], rows, column, tolerance)
