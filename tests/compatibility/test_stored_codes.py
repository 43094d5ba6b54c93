"""Codes, frames and matrices of earlier releases open, and a message keeps its codeword."""

import hashlib

import numpy as np
import pytest
from compatibility.stored_files import STORED, read_json

import mncodes as mn
from mncodes.basics.seeding import stream
from mncodes.formats.storage import load_codes, load_transmissions, save_codes

READINGS = read_json(STORED / "1.0.0/readings.json")
RUN = "0.1.0-c/finished/results/finished"
CHAIN = "K1-C2-L3-S2-w2-noise"
CODES_OF_FRAMES = {
    "0.1.0-a/channel.npz": "0.1.0-a/codes.npz",
    "0.1.0-b/ranks.npz": "0.1.0-b/K2-C4-L2.npz",
    "0.1.0-b/quantiles.npz": "0.1.0-b/ar4ja.npz",
    f"{RUN}/channel/{CHAIN}_bias0.5/0.npz": f"{RUN}/matrices/{CHAIN}/0.npz",
    "1.0.0/frames/K2-C4-L2.npz": "1.0.0/codes/K2-C4-L2.npz",
    "1.0.0/frames/gallager.npz": "1.0.0/codes/gallager.npz",
    "1.0.0/frames/ar4ja.npz": "1.0.0/codes/ar4ja.npz",
}


def assert_reads_as(code, reading):
    H = code.H.toarray().astype(np.uint8)
    assert list(H.shape) == reading["shape"]
    assert hashlib.sha256(H.tobytes()).hexdigest()[:16] == reading["H"]
    assert code.toggled_entries == reading["toggled_entries"]
    assert code.message_columns.tolist() == reading["message_columns"]
    message, codeword = (list(map(int, reading[name])) for name in ("message", "codeword"))
    assert code.encode(message).tolist() == codeword


@pytest.mark.parametrize("name", READINGS["codes"])
def test_stored_codes_keep_their_message_columns_even_if_saved_again(name, tmp_path):
    save_codes(tmp_path / "again.npz", load_codes(STORED / name))
    for path in (STORED / name, tmp_path / "again.npz"):
        trials, codes = zip(*load_codes(path), strict=True)
        assert trials == tuple(range(len(codes)))
        for code, reading in zip(codes, READINGS["codes"][name], strict=True):
            assert_reads_as(code, reading)


@pytest.mark.parametrize(
    "name", ["0.1.0-a/codes.npz", "0.1.0-b/K2-C4-L2.npz", "1.0.0/codes/K2-C4-L2.npz"]
)
def test_a_seed_still_draws_the_stored_regular_mn_codes(name):
    for trial, code in load_codes(STORED / name):
        rng = stream(7, "matrices", "K2-C4-L2", 60, trial)
        assert (code.H != mn.draw_code(mn.Ensemble.regular(2, 4, 2), 60, rng).H).nnz == 0


@pytest.mark.parametrize("name", CODES_OF_FRAMES)
def test_stored_frames_open_whole_and_are_their_codes_codewords(name):
    codes = dict(load_codes(STORED / CODES_OF_FRAMES[name]))
    frames = dict(load_transmissions(STORED / name))
    assert frames.keys() == codes.keys()
    with np.load(STORED / name) as arrays:
        for trial, sent in frames.items():
            assert np.array_equal(sent.message, arrays[f"{trial}/message"])
            assert np.array_equal(sent.codeword, arrays[f"{trial}/codeword"])
            assert np.array_equal(sent.codeword, codes[trial].encode(sent.message))
            quantiles = arrays.get(f"{trial}/quantiles")
            if quantiles is None:
                ranks = arrays[f"{trial}/ranks"]
                quantiles = (256 ** np.arange(len(ranks)) @ ranks + 0.5) / sent.codeword.size
            assert np.array_equal(sent.quantiles, quantiles)


@pytest.mark.parametrize("suffix", ["alist", "mtx", "npz"])
@pytest.mark.parametrize("name", READINGS["exported"])
def test_an_exported_code_keeps_its_reading_with_and_without_its_punctured_bits(name, suffix):
    path = STORED / f"1.0.0/{name}.{suffix}"
    for reading in READINGS["exported"][name]:
        assert_reads_as(mn.read_code(path, punctured=range(reading["punctured"])), reading)


@pytest.mark.parametrize("suffix", ["alist", "mtx", "npz"])
def test_a_written_matrix_opens(suffix):
    matrix = mn.read_matrix(STORED / f"0.1.0-a/h.{suffix}")
    assert matrix.toarray().tolist() == [[1, 1, 1, 0], [0, 1, 1, 1]]
