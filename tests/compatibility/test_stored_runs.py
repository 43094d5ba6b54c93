"""Studies of earlier releases run again, from their configs or in their finished folders.

Numbers are compared only where they do not rest on which code a seed draws, or that code is a
regular MN code.
"""

import shutil

import pandas as pd
import pytest
from compatibility.stored_files import STORED, assert_keeps, make_tables, read_json

from mncodes.basics.version import VERSION
from mncodes.formats.tables import read_table

pytestmark = pytest.mark.slow

POINT = ["method", "ensemble", "bias", "channel", "transition", "N", "trials", "rate", "p_shannon"]


def both(new, old):
    """A table and its stored version, with the same rows and the stored columns."""
    new, old = read_table(new), read_table(old)
    assert len(new) == len(old)
    return new[old.columns], old


def assert_agree(new, old, tolerance=1e-8):
    assert len(old)
    new, old = (table.drop(columns=["notes", "capped"], errors="ignore") for table in (new, old))
    pd.testing.assert_frame_equal(new, old, check_dtype=False, rtol=0, atol=tolerance)


def assert_keeps_provenance(run, stored):
    """A default may have changed, but no key is lost, and every table is this release's."""
    new, old = (read_json(folder / "provenance.json") for folder in (run, stored))
    assert old.keys() <= new.keys() and new["seed"] == old["seed"]
    assert new["outdated"] == []
    for part in ("versions", "config"):
        assert old[part].keys() <= new[part].keys()
    for name, origin in old.get("tables", {}).items():
        assert origin.keys() <= new["tables"][name].keys(), name
        assert new["tables"][name]["versions"]["mncodes"] == VERSION, name
    assert_keeps(new["config"]["ensembles"], old["config"]["ensembles"])


def test_a_config_of_four_families_gives_its_transitions_again(tmp_path):
    stored = STORED / "0.1.0-a"
    shutil.copy(stored / "config.yaml", tmp_path)
    run = make_tables(tmp_path, "stored")
    new, old = both(run / "tables/study.csv", stored / "study.csv")
    assert_agree(new[POINT], old[POINT])
    by_grid, regular = old.method == "grid", old.ensemble == "K2-C4-L2"
    assert_agree(new[by_grid], old[by_grid], 1e-4)
    # The config's resolution: it names no schedule, and another may tip a step of a search.
    assert_agree(new[regular], old[regular], 0.02)
    assert_keeps_provenance(run, stored)


def test_a_config_with_files_gives_its_thresholds_and_error_rates_again(tmp_path):
    stored = STORED / "0.1.0-b"
    run = make_tables(shutil.copytree(stored / "inputs", tmp_path / "copy"), "stored")
    assert_agree(*both(run / "tables/study.csv", stored / "study.csv"), 1e-4)

    # Twice the usual accuracy in sigma, and that in dB.
    new, old = both(run / "tables/error_rates_limits.csv", stored / "error_rates_limits.csv")
    assert_agree(new, old, 2.4e-3)
    assert_agree(new[["spinodal", "shannon"]], old[["spinodal", "shannon"]], 2.4e-4)

    new, old = both(run / "tables/error_rates.csv", stored / "error_rates.csv")
    given = [name for name in old if not any(w in name for w in ("frames", "error", "iterations"))]
    assert_agree(new[given], old[given])
    from_files = old.code != "ar4ja"
    for rate in ("frame_error_rate", "bit_error_rate"):
        assert (new[f"{rate}_low"] <= old[f"{rate}_high"])[from_files].all(), rate
        assert (old[f"{rate}_low"] <= new[f"{rate}_high"])[from_files].all(), rate
    assert_keeps_provenance(run, stored)


def run_again(release, folder):
    run = make_tables(shutil.copytree(STORED / release / "finished", folder / "copy"), "finished")
    stored = STORED / release / "finished/results/finished"
    assert_keeps_provenance(run, stored)
    return run / "tables", stored / "tables"


def test_a_finished_run_with_records_of_an_older_format_is_computed_again(tmp_path):
    tables, stored = run_again("0.1.0-b", tmp_path)
    assert_agree(*both(tables / "study.csv", stored / "study.csv"), 1e-4)


def test_a_finished_run_with_an_older_releases_records_is_computed_again(tmp_path):
    tables, stored = run_again("0.1.0-c", tmp_path)
    for name, point in {
        "study.csv": POINT,
        "error_rates.csv": ["code", "bits", "checks", "ones", "rate", "channel", "noise"],
    }.items():
        new, old = both(tables / name, stored / name)
        assert_agree(new[point], old[point])
