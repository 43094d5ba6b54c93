"""One file is one matrix, or one refusal, wherever it is named."""

import json
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest

import mncodes as mn
from mncodes.cli import main
from mncodes.formats.matrices.matrix_files import matrix_in_file
from mncodes.pipeline.config import load_config, load_ensemble

ROOT = Path(__file__).parents[2]

# The 14 checks of weight 4 of the extended Hamming code: the planes of a cube's corners.
PLANES = [four for four in combinations(range(8), 4) if np.bitwise_xor.reduce(four) == 0]
TALL = np.array([[bit in plane for bit in range(8)] for plane in PLANES], int)


def in_a_study(path, **stated):
    settings = {
        "run": "own",
        "error_rates": {"noise": [0.1], "matrices": [{"file": str(path), **stated}]},
    }
    [entry] = load_config(ROOT, overrides=settings)["error_rates"]["matrices"]
    return matrix_in_file(entry).H.toarray()


def as_a_base(path, **stated):
    entry = load_ensemble(ROOT, json.dumps({"protograph": {"base": str(path), **stated}}))
    return np.array(entry["protograph"]["base"])


INTERFACES = [
    lambda path, **stated: mn.read_matrix(path, **stated).toarray(),
    lambda path, **stated: mn.read_code(path, **stated).H.toarray(),
    in_a_study,
    as_a_base,
]


@pytest.mark.parametrize("read", INTERFACES)
@pytest.mark.parametrize("name", ["h.mtx", "h.npz"])
def test_more_rows_than_columns_wait_for_transpose(tmp_path, read, name):
    mn.write_matrix(tmp_path / name, TALL)
    with pytest.raises(mn.InputError, match=r"14 × 8.*--no-transpose.*--transpose"):
        read(tmp_path / name)
    assert np.array_equal(read(tmp_path / name, transpose=False), TALL)
    assert np.array_equal(read(tmp_path / name, transpose=True), TALL.T)


@pytest.mark.parametrize("read", INTERFACES)
@pytest.mark.parametrize("written", [TALL, TALL.T])
def test_an_alist_has_its_bits_on_the_larger_side(tmp_path, read, written):
    mn.write_matrix(tmp_path / "h", written)
    for stated, expected in (
        ({}, TALL.T),
        ({"transpose": False}, TALL.T),
        ({"transpose": True}, TALL),
    ):
        assert np.array_equal(read(tmp_path / "h", **stated), expected)


@pytest.mark.parametrize("read", INTERFACES)
def test_a_format_settles_two_blocks(tmp_path, read):
    (tmp_path / "h").write_text("1 1 0 0 1\n1 0 1 0 0\n\n1 0 0 1 0\n0 1 1 1 1\n")
    with pytest.raises(mn.InputError, match=r"--format dense \(format: dense\)"):
        read(tmp_path / "h")
    assert read(tmp_path / "h", format="dense").shape == (4, 5)


def test_a_study_takes_shifts_modulo(tmp_path):
    (tmp_path / "h").write_text("7 -1 0 2\n2 0 9 -1\n")
    assert in_a_study(tmp_path / "h", lifting=4, format="shifts-modulo")[0, 3] == 1


def test_a_study_is_refused_before_any_job_could_delete_its_results(tmp_path):
    mn.write_matrix(tmp_path / "h.mtx", TALL)
    settings = {
        "run": "own",
        "error_rates": {"noise": [0.1], "matrices": [{"file": str(tmp_path / "h.mtx")}]},
    }
    with pytest.raises(mn.InputError, match="transpose: false"):
        load_config(ROOT, overrides=settings)


def test_the_commands_read_what_the_library_reads(tmp_path, capsys):
    np.savetxt(tmp_path / "h", TALL)
    command = ["simulate", "--matrix", str(tmp_path / "h"), "--noise", "0.01", "--json"]
    assert main(command) == 2
    assert "--no-transpose" in capsys.readouterr().err
    for flag, rate in (("--no-transpose", 4 / 8), ("--transpose", 10 / 14)):
        assert main([*command, flag, "--format", "dense"]) == 0
        assert json.loads(capsys.readouterr().out)["rate"] == pytest.approx(rate)
