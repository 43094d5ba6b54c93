import numpy as np
import pytest
import scipy.sparse
from oracles import gf2_rank

from mncodes import BinarySymmetric, Ensemble, InputError, draw_code, receive
from mncodes.codes.algebra.gf2 import SparseSystem
from mncodes.codes.transmission import draw_transmission, observe
from mncodes.formats import storage

WEIGHTS = [(1, 2, 1), (2, 4, 2), (2, 3, 2), (3, 6, 3), (3, 7, 3), (4, 8, 4), (5, 10, 5), (3, 3, 6)]


@pytest.mark.parametrize("N", [12, 300])
@pytest.mark.parametrize(("K", "C", "L"), WEIGHTS)
def test_weights_are_exact_and_b_is_invertible(K, C, L, N):
    for seed in range(6):
        code = draw_code(Ensemble.regular(K, C, L), N, seed)
        A, B = code.A.toarray(), code.B.toarray()
        assert A.max() == B.max() == 1
        assert set(A.sum(axis=1)) == {K}
        assert set(A.sum(axis=0)) == {C}
        assert gf2_rank(B) == len(B)
        # Even L has no inverse, and one entry is the least that can change.
        assert code.toggled_entries == (L % 2 == 0)
        for axis in (0, 1):
            assert np.abs(B.sum(axis=axis, dtype=int) - L).sum() == code.toggled_entries


@pytest.mark.parametrize(("K", "C", "L"), WEIGHTS)
def test_codewords_solve_the_encoding_equation(K, C, L):
    code = draw_code(Ensemble.regular(K, C, L), 3000, seed=1)
    messages = np.random.default_rng(2).integers(0, 2, (70, code.message_bits))
    xi = np.pad(messages, ((0, 0), (int(K % 2 == 0), 0)))
    codewords = code.encode(messages)
    assert ((code.B @ codewords.T.astype(int) - code.A @ xi.T) % 2 == 0).all()
    assert (code.encode(messages[65]) == codewords[65]).all()


@pytest.mark.parametrize("seed", range(30))
def test_sparse_systems_of_any_shape_and_rank(seed):
    rng = np.random.default_rng(seed)
    matrix = (rng.random(rng.integers(1, 300, 2)) < rng.choice([0.005, 0.03, 0.5])).astype(np.uint8)
    matrix = matrix[rng.integers(0, len(matrix), len(matrix))]
    system = SparseSystem(scipy.sparse.csr_array(matrix))
    assert system.rank == gf2_rank(matrix)
    x = rng.integers(0, 2, (3, matrix.shape[1]), np.uint8)
    assert (system.solve(x @ matrix.T % 2, x[:, system.free_columns]) == x).all()


def test_uses_the_nearest_length_that_fits():
    assert draw_code(Ensemble.regular(3, 4, 3), 100, seed=0).A.shape == (132, 99)


def test_the_seed_alone_decides_the_code():
    first, again, other = (draw_code(Ensemble.regular(3, 6, 3), 99, seed).H for seed in (1, 1, 2))
    assert (first != again).nnz == 0 < (first != other).nnz


def test_messages_come_back_exactly_from_either_mirror():
    code = draw_code(Ensemble.regular(2, 4, 2), 4000, seed=3)
    messages = np.random.default_rng(4).integers(0, 2, (24, code.message_bits))
    result = receive(code, BinarySymmetric(0.07).transmit(code.encode(messages), seed=5))
    assert result.converged.all()
    assert (result.message == messages).all()


def test_a_biased_message_needs_its_prior():
    code = draw_code(Ensemble.regular(3, 6, 3), 3000, seed=3)
    sent = draw_transmission(code, 0.1, True, np.random.default_rng(1))
    llr = sent.through(BinarySymmetric(0.1))
    assert (receive(code, llr, bias=0.1).message == sent.message).all()
    assert not receive(code, llr, max_iterations=50).converged


def test_fixed_weight_noise_is_exact_nested_and_gives_equation_1():
    code = draw_code(Ensemble.regular(3, 6, 3), 500, seed=1)
    sent = draw_transmission(code, 0.2, True, np.random.default_rng(2))
    low, high = (observe(code, sent.through(BinarySymmetric(p)), 0.2) for p in (0.05, 0.1234))
    few, many = low.received ^ sent.codeword, high.received ^ sent.codeword
    assert (sent.message.sum(), few.sum(), many.sum()) == (100, 50, 123)
    assert (few <= many).all()
    assert (high.syndrome == (code.A @ sent.message + code.B @ many) % 2).all()


def test_files_keep_codes_and_transmissions(tmp_path):
    code = draw_code(Ensemble.regular(2, 4, 2), 50, seed=1)
    sent = draw_transmission(code, 0.5, False, np.random.default_rng(2))
    storage.save_codes(tmp_path / "codes.npz", [(7, code)])
    storage.save_transmissions(tmp_path / "sent.npz", [(7, sent)])
    [(trial, loaded)] = storage.load_codes(tmp_path / "codes.npz")
    [(_, arrived)] = storage.load_transmissions(tmp_path / "sent.npz")
    assert (trial, loaded.toggled_entries) == (7, 1)
    assert (loaded.encode(arrived.message) == sent.codeword).all()
    assert (arrived.quantiles == sent.quantiles).all()


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Ensemble.regular(4, 3, 2), "K = 4 exceeds C = 3"),
        (lambda: Ensemble.regular(2, 4.5, 2), "C must be a whole number"),
        (lambda: Ensemble.regular(2, 4, 2, bias=1), "bias"),
        (lambda: draw_code(Ensemble.regular(3, 6, 3), 2, 0), "too small"),
        (lambda: draw_code(Ensemble.regular(2, 4, 2), 10**9, 0), "at most 10,000,000"),
        (lambda: draw_code(Ensemble.regular(3, 6, 3), 9, 0).encode([0, 1]), r"shape \(9,\)"),
        (lambda: BinarySymmetric(0.6), "flip rate"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()
