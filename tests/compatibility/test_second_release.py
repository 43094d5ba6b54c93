"""Programs and files of the second release still work. format2/ was written by commit 7bb8b0b.

Its tables and provenance are those of inputs/config.yaml. Its .npz files have that config's seed
and `tap`; for quantiles.npz, `tap.noise` was `independent`. finished/ holds a whole run, without
logs and figures.
"""

import csv
import re
import shutil
from pathlib import Path

import numpy as np
import pytest
import yaml
from compatibility.promises import (
    assert_keeps,
    assert_keeps_columns,
    assert_keeps_table,
    cells,
    make_tables,
    output_of,
    read_json,
    snakemake,
)
from oracles import ROOT

import mncodes as mn
from mncodes.basics.seeding import stream
from mncodes.cli import main
from mncodes.formats.storage import load_codes, load_transmissions
from mncodes.formats.tables import read_table
from mncodes.pipeline.config import load_config, load_ensemble

STORED = Path(__file__).with_name("format2")
ENSEMBLES = {
    "K2-C4-L2": mn.Ensemble.regular(2, 4, 2),
    "ar4ja": mn.Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], [4]),
}


@pytest.fixture(scope="module")
def again(tmp_path_factory):
    folder = shutil.copytree(STORED / "inputs", tmp_path_factory.mktemp("again") / "study")
    return make_tables(folder, "stored")


@pytest.mark.slow
def test_a_program_sees_what_it_saw(tmp_path):
    new, old = output_of("second_release.py", tmp_path), read_json(STORED / "program.json")
    assert_keeps(new["exact"], old["exact"])
    # Each release may be off by the usual accuracy.
    assert_keeps(new["limits"], old["limits"], tolerance=6e-5)


@pytest.mark.xdist_group("second_release")
@pytest.mark.slow
class TestAStoredConfig:
    def test_gives_its_thresholds_again(self, again):
        assert_keeps_table(again / "tables/study.csv", STORED / "study.csv", 1e-4)
        # Twice the usual accuracy in sigma, and that in dB.
        name = "error_rates_limits.csv"
        assert_keeps_table(again / "tables" / name, STORED / name, 2.4e-4, ["spinodal_ebn0"])
        new, old = (cells(folder / name) for folder in (again / "tables", STORED))
        assert_keeps(new["spinodal_ebn0_db"], old["spinodal_ebn0_db"], tolerance=2.4e-3)

    def test_gives_its_error_rates_within_sampling_error(self, again):
        paths = again / "tables/error_rates.csv", STORED / "error_rates.csv"
        assert_keeps_table(*paths, 1e-8, ["frames", "error", "iterations"])
        new, old = map(read_table, paths)
        for rate in ("frame_error_rate", "bit_error_rate"):
            assert (new[f"{rate}_low"] <= old[f"{rate}_high"]).all(), rate
            assert (old[f"{rate}_low"] <= new[f"{rate}_high"]).all(), rate

    def test_gives_its_provenance_again(self, again):
        new, old = (read_json(folder / "provenance.json") for folder in (again, STORED))
        assert old.pop("versions").keys() <= new["versions"].keys()
        for name, record in old.pop("tables").items():
            assert record.keys() <= new["tables"][name].keys(), name
            assert_keeps(new["tables"][name]["config"], record["config"], name)
        assert_keeps(new, old)


@pytest.mark.slow
def test_a_finished_run_can_be_run_again(tmp_path):
    run = make_tables(shutil.copytree(STORED / "finished", tmp_path / "copy"), "finished")
    old = STORED / "finished/results/finished"
    assert_keeps_table(run / "tables/study.csv", old / "tables/study.csv", 1e-4)
    assert read_json(run / "provenance.json")["outdated"] == []


def test_a_stored_provenance_holds_a_config_that_still_loads(monkeypatch):
    monkeypatch.chdir(STORED / "inputs")
    config = read_json(STORED / "provenance.json")["config"]
    assert_keeps(load_config(ROOT, overrides=config), config)


def test_a_saved_design_opens_whole():
    path = STORED / "design.yaml"
    assert_keeps(load_ensemble(ROOT, str(path)), yaml.safe_load(path.read_text()), tolerance=0)


def test_stored_tables_open_whole():
    paths = sorted(STORED.rglob("*.csv"))
    assert paths
    for path in paths:
        header, *rows = csv.reader(path.read_text().splitlines())
        table = read_table(path)
        assert set(header) <= {*table, "format_version"}, path
        assert table[header[:-1]].notna().to_numpy().tolist() == [
            [cell != "" for cell in row[:-1]] for row in rows
        ], path


@pytest.mark.parametrize("name", ENSEMBLES)
def test_stored_codes_open_and_are_what_their_seed_draws(name):
    codes = dict(load_codes(STORED / f"{name}.npz"))
    assert list(codes) == [0, 1]
    for trial, code in codes.items():
        drawn = mn.draw_code(ENSEMBLES[name], 60, stream(7, "matrices", name, 60, trial))
        assert (code.A != drawn.A).nnz == (code.B != drawn.B).nnz == (code.H != drawn.H).nnz == 0
        assert code.toggled_entries == drawn.toggled_entries
        assert np.array_equal(code.message_columns, drawn.message_columns)
        assert (code.places is not None) == (name == "ar4ja")


@pytest.mark.parametrize(("name", "noise"), [("K2-C4-L2", "ranks"), ("ar4ja", "quantiles")])
def test_stored_transmissions_open_and_keep_their_codewords(name, noise):
    path = STORED / f"{noise}.npz"
    codes, transmissions = dict(load_codes(STORED / f"{name}.npz")), dict(load_transmissions(path))
    assert list(transmissions) == [0, 1]
    for trial, sent in transmissions.items():
        assert np.array_equal(codes[trial].encode(sent.message), sent.codeword)
        with np.load(path) as arrays:
            stored = arrays[f"{trial}/{noise}"]
        if noise == "ranks":
            stored = (256 ** np.arange(len(stored)) @ stored + 0.5) / sent.codeword.size
        assert np.array_equal(sent.quantiles, stored)


def test_every_table_keeps_its_columns():
    assert_keeps_columns(STORED / "columns.json")


def test_every_target_is_still_there(tmp_path, capsys):
    targets = set(read_json(STORED / "targets.json"))
    assert targets <= set(snakemake(tmp_path, "--list-rules").split())
    with pytest.raises(SystemExit):
        main(["reproduce", "--help"])
    assert targets <= set(re.findall(r"\w+", capsys.readouterr().out))
