"""Programs and files of the first release still work. format1/ was written by commit 3a06c3c."""

from pathlib import Path

import numpy as np
import pytest
from compatibility.promises import assert_keeps, assert_keeps_columns, cells, output_of, read_json
from oracles import ROOT

import mncodes as mn
from mncodes.basics.seeding import stream
from mncodes.cli import main
from mncodes.formats.storage import load_codes, load_transmissions
from mncodes.pipeline.config import load_config

STORED = Path(__file__).with_name("format1")


def test_a_program_sees_what_it_saw(tmp_path):
    new, old = output_of("first_release.py", tmp_path), read_json(STORED / "program.json")
    # A simulation's counts may move within their sampling error.
    for rates in (old["simulate"], *(old[name]["rates"] for name in ("bsc", "bec", "awgn"))):
        rates["mean_iterations"] = pytest.approx(rates["mean_iterations"], rel=0.2)
    assert_keeps(new, old)


@pytest.mark.slow
def test_a_stored_config_gives_its_table_again(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["reproduce", "--configfile", str(STORED / "config.yaml")]) == 0
    assert_keeps(cells("results/stored/tables/study.csv"), cells(STORED / "study.csv"))

    old, new = (
        read_json(folder / "provenance.json") for folder in (STORED, Path("results/stored"))
    )
    assert old.pop("versions").keys() <= new["versions"].keys()
    assert_keeps(new, old)


def test_a_stored_provenance_holds_a_config_that_still_loads():
    config = read_json(STORED / "provenance.json")["config"]
    assert_keeps(load_config(ROOT, overrides=config), config)


def test_stored_codes_open_and_are_what_their_seed_draws():
    [(_, code)] = load_codes(STORED / "codes.npz")
    [(_, sent)] = load_transmissions(STORED / "channel.npz")
    drawn = mn.draw_code(mn.Ensemble.regular(2, 4, 2), 60, stream(7, "matrices", "K2-C4-L2", 60, 0))
    assert (code.H != drawn.H).nnz == 0
    assert code.toggled_entries == 1
    assert np.array_equal(code.encode(sent.message), sent.codeword)
    assert sent.quantiles.shape == (120,)


@pytest.mark.parametrize("name", ["h.alist", "h.mtx", "h.npz"])
def test_stored_matrices_open(name):
    assert mn.read_matrix(STORED / name).toarray().tolist() == [[1, 1, 1, 0], [0, 1, 1, 1]]


def test_every_table_keeps_its_columns():
    assert_keeps_columns(STORED / "columns.json")


@pytest.mark.slow
def test_every_target_is_still_there(smoke):
    targets = {"all", "fig1a", "fig1b", "tables", "claims", "study", "extensions", "benchmark"}
    assert targets | {"check", "publish"} <= set(smoke.snakemake("--list-rules").split())
