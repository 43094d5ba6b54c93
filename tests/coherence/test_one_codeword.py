"""A drawn code, its exported file and its stored copy are one code, for us and for a peer."""

import re

import numpy as np
import pytest
import scipy.sparse
from oracles import AR4JA

import mncodes as mn
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.formats.storage import load_codes, save_codes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

TIED = [[2, 2, 0, 1], [1, 1, 3, 2]]
"""Its first rows sum to zero on the sent bits, which ties one of the punctured bits to the rest."""

ENSEMBLES = [
    mn.Ensemble.regular(2, 4, 2),
    mn.Ensemble.regular(3, 6, 3, bias=0.1),
    mn.Ensemble.gallager(3, 6),
    mn.Ensemble.gallager(4, 8),
    mn.Ensemble.gallager({1: 1, 2: 5, 6: 3}, 7),
    mn.Ensemble.protograph(AR4JA, [4]),
    mn.Ensemble.protograph(AR4JA, [4], bias=0.2),
    mn.Ensemble.protograph([[2, 1, 1, 1], [2, 2, 1, 3]], [0]),
    mn.Ensemble.protograph(TIED, [3]),
    mn.Ensemble.protograph(TIED, [3], bias=0.2),
]


def assert_one_code(code, folder):
    mn.write_matrix(folder / "h.npz", code.H)
    save_codes(folder / "stored.npz", [(0, code)])
    [(_, stored)] = load_codes(folder / "stored.npz")
    messages = np.random.default_rng(0).integers(0, 2, (3, code.message_bits))
    assert not (code.H @ code.all_bits(messages).T % 2).any()
    for other in (mn.read_code(folder / "h.npz", range(code.A.shape[1])), stored):
        assert np.array_equal(other.message_columns, code.message_columns)
        assert np.array_equal(other.encode(messages), code.encode(messages))


@pytest.mark.parametrize("ensemble", ENSEMBLES, ids=repr)
@pytest.mark.parametrize(("seed", "construction"), [(0, "random"), (1, "random"), (2, "peg")])
def test_a_message_has_one_codeword(ensemble, seed, construction, tmp_path):
    code = mn.draw_code(ensemble, 150, seed, construction=construction)
    assert_one_code(code, tmp_path)
    if ensemble.bias != 0.5:
        assert np.isin(np.arange(code.has_mirror, code.A.shape[1]), code.message_columns).all()


@pytest.mark.parametrize("ensemble", [ENSEMBLES[2], ENSEMBLES[5]], ids=repr)
def test_so_it_has_in_a_code_too_long_to_eliminate_as_it_is_drawn(ensemble, tmp_path, monkeypatch):
    monkeypatch.setattr("mncodes.codes.code.SLOW_CORE", 10)
    code = mn.draw_code(ensemble, 3000, 0)
    assert "_encoder" not in vars(code)
    assert_one_code(code, tmp_path)
    assert (code.message_columns < code.message_bits).mean() > 0.99


def test_drawing_and_encoding_take_one_elimination(monkeypatch):
    systems = []

    def counted(*arguments):
        systems.append(SparseSystem(*arguments))
        return systems[-1]

    monkeypatch.setattr("mncodes.codes.algebra.blocks.SparseSystem", counted)
    code = mn.draw_code(ENSEMBLES[2], 2000, 0)
    assert code.encode(np.ones(2000))[:2000].all()
    assert len(systems) == 1


def by_ldpc(H, prior):
    """The word that the peer's sum-product finds from these LLRs, or None."""
    ldpc = pytest.importorskip("ldpc")
    hard, doubt = (prior < 0).astype(np.uint8), 1 / (1 + np.exp(np.abs(prior)))
    matrix = scipy.sparse.csr_matrix(H)
    decoder = ldpc.BpDecoder(
        matrix, error_channel=list(doubt), max_iter=100, bp_method="product_sum"
    )
    word = hard ^ decoder.decode(matrix @ hard % 2)
    return word if decoder.converge else None


def frames_of(code, p):
    rng = np.random.default_rng(0)
    for message in rng.integers(0, 2, (8, code.message_bits)):
        llr = mn.BinarySymmetric(p).transmit(code.encode(message), rng)
        yield message, np.append(np.zeros(code.A.shape[1]), llr)


@pytest.mark.parametrize(("C", "p"), [(3, 0.005), (4, 0.06)])
def test_a_peer_decodes_a_mirrored_code_as_export_says(run, C, p):
    printed = run(f"export -K 2 -C {C} -L 2 -N 400 h.alist")
    advice = re.search(r"column 0 .* LLR of (\S+) .* complement columns 0 to (\d+)", printed)
    start, hidden = float(advice[1]), int(advice[2]) + 1
    code = mn.read_code("h.alist", range(hidden))
    for message, prior in frames_of(code, p):
        prior[0] = start
        word = by_ldpc(code.H, prior)
        assert np.array_equal(word[1:hidden] ^ word[0], message)


@pytest.mark.parametrize("bias", [0.5, 0.499])
def test_a_peer_decodes_a_code_that_needs_a_guess_as_export_says(run, bias):
    rows = "[{K: 2, L: 2, share: 9}, {K: 3, L: 2, share: 1}]"
    entry = f"{{irregular: {{rows: {rows}, columns: [{{weight: 5}}]}}}}"
    printed = run(f"export --ensemble '{entry}' --bias {bias} -N 300 h.alist")
    columns = re.search(r"one of the columns (.*) at a time", printed)[1].split(", ")
    code = mn.read_code("h.alist", range(300))
    for message, prior in frames_of(code, 0.02):
        pins = (value * np.eye(1, prior.size, int(at))[0] for at in columns for value in (30, -30))
        words = (by_ldpc(code.H, prior + pin) for pin in pins)
        assert np.array_equal(next(word for word in words if word is not None)[:300], message)
