import os
import subprocess
import sys

import numpy as np
import pytest
import scipy.sparse
from oracles import enumerate_posterior, random_tree

from mncodes import BinarySymmetric, Decoder, Ensemble, InputError, draw_code
from mncodes.reference import tap_step

PAIR = [[1, 1]]


def loopy_matrix(rng, checks=40, bits=70):
    H = np.zeros((checks, bits), int)
    for row in H:
        row[rng.choice(bits, rng.integers(3, 8), replace=False)] = 1
    return H


def reference_posterior(H, llr, syndrome, iterations):
    """LLRs by `tap_step`, with short rows filled up by one more bit that is known to be 0."""
    checks, bits = H.shape
    columns = np.full((H.sum(axis=1).max(), checks), bits)
    for check, row in enumerate(H):
        columns[: row.sum(), check] = np.flatnonzero(row)
    F = np.append(llr / 2, np.inf)
    x = np.tanh(F[columns])
    for _ in range(iterations):
        x, h = tap_step(columns, 1 - 2 * syndrome, F, x)
    return 2 * h[:bits]


@pytest.mark.parametrize("seed", range(25))
def test_marginals_and_free_energy_are_exact_on_trees(seed):
    rng = np.random.default_rng(seed)
    H = random_tree(rng, checks=4)
    llr = rng.normal(0, 3, H.shape[1])
    syndrome = H @ rng.integers(0, 2, H.shape[1]) % 2
    posterior, log_z = enumerate_posterior(H, llr, syndrome)
    decoder = Decoder(H)
    decoded = decoder.decode(llr, syndrome, 10, early_stop=False)
    np.testing.assert_allclose(np.tanh(decoded.llr / 2), np.tanh(posterior / 2), atol=5e-6)
    assert decoder.relax(llr, syndrome, tolerance=1e-7).free_energy == pytest.approx(
        -log_z, abs=1e-4
    )


@pytest.mark.parametrize("frames", [1, 21])
def test_equals_plain_float64_on_a_graph_with_cycles(frames):
    rng = np.random.default_rng(frames)
    H = loopy_matrix(rng)
    llr, syndrome = rng.normal(1, 2, (frames, 70)), rng.integers(0, 2, (frames, 40))
    result = Decoder(H, threads=1).decode(llr, syndrome, 5, early_stop=False)
    expected = [reference_posterior(H, *frame, 5) for frame in zip(llr, syndrome, strict=True)]
    np.testing.assert_allclose(result.llr, expected, rtol=2e-5, atol=2e-5)


def test_a_check_passes_every_size_of_llr_to_float32_accuracy():
    sizes = np.geomspace(1e-25, 65, 4000) * np.resize([1, -1], 4000)
    result = Decoder(PAIR).decode(np.stack([sizes, 0 * sizes], axis=1), max_iterations=1)
    np.testing.assert_allclose(result.llr[:, 1], sizes, rtol=2e-6)


def test_strong_beliefs_that_disagree_are_weighed_exactly():
    star = np.hstack([np.ones((41, 1), int), np.eye(41, dtype=int)])
    result = Decoder(star).decode([0, *[50] * 20, *[-50] * 20, 3], max_iterations=1)
    assert result.llr[0] == pytest.approx(3, abs=1e-3)


def test_a_check_of_degree_1000_neither_overflows_nor_underflows():
    result = Decoder(np.ones((1, 1001))).decode([0] + [10] * 1000, max_iterations=1)
    assert result.llr[0] == pytest.approx(2 * np.arctanh(np.tanh(5) ** 1000), rel=1e-4)


@pytest.mark.parametrize("frames", [1, 40])
def test_zero_infinite_and_conflicting_priors_give_no_nan(frames):
    rng = np.random.default_rng(0)
    values = [0, np.inf, -np.inf, 1e300, -1e38, 1e-44, -90, 17, 1e-12]
    llr = rng.choice(values, (frames, 70))
    decoder = Decoder(loopy_matrix(rng))
    result = decoder.decode(llr, max_iterations=60)
    assert not np.isnan(result.llr).any()
    assert (result.llr[np.isinf(llr)] == llr[np.isinf(llr)]).all()
    assert not np.isnan(decoder.relax(llr[0]).free_energy)


@pytest.mark.parametrize("frames", [1, 40])
def test_an_undecided_bit_is_no_success(frames):
    result = Decoder([[1, 1, 0, 0], [0, 0, 1, 1]]).decode([[5, 0, 0, 0]] * frames)
    assert (result.llr[:, 2:] == 0).all()
    assert not result.converged.any()
    assert not Decoder([[1, 1, 0]]).decode([[2, 2, 0]] * frames).converged.any()


def test_checks_of_degree_0_and_1():
    decoder = Decoder([[0, 0], [1, 0]])
    solved = decoder.decode([3, -2], [0, 1])
    assert solved.converged
    assert solved.bits.tolist() == [1, 1]
    assert not decoder.decode([3, -2], [1, 1]).converged


@pytest.mark.parametrize("threads", [1, 2, 3])
def test_a_frame_does_not_depend_on_its_batch(threads):
    code = draw_code(Ensemble.regular(1, 2, 3), 150, seed=1)
    rng = np.random.default_rng(2)
    truth = rng.integers(0, 2, (70, 450))
    llr = BinarySymmetric(0.07).transmit(truth, rng) * (np.arange(450) >= 150)
    syndromes = (code.H @ truth.T).T % 2
    decoder = Decoder(code.H, threads=threads)
    batch = decoder.decode(llr, syndromes, 40)
    assert 0 < batch.converged.sum() < 70
    for frame in range(70):
        alone = decoder.decode(llr[frame], syndromes[frame], 40)
        assert (alone.llr == batch.llr[frame]).all()
        assert (alone.iterations, alone.converged) == (
            batch.iterations[frame],
            batch.converged[frame],
        )


@pytest.mark.parametrize(
    "form", [np.array, lambda H: np.array(H, bool), scipy.sparse.coo_matrix, scipy.sparse.csc_array]
)
def test_takes_any_form_of_matrix_and_leaves_its_input_alone(form):
    llr = np.float32([2, -1, 2])
    assert Decoder(form([[1, 1, 0], [0, 1, 1]])).decode(llr).bits.tolist() == [0, 0, 0]
    assert llr.tolist() == [2, -1, 2]


def test_empty_batch_and_no_iterations():
    assert Decoder(PAIR).decode(np.empty((0, 2))).bits.shape == (0, 2)
    assert Decoder(PAIR).decode([1, -2], max_iterations=0).llr.tolist() == [1, -2]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Decoder([[1, 2]]), r"entry \[0, 1\] is 2"),
        (lambda: Decoder([1, 1]), "two axes"),
        (lambda: Decoder(PAIR).decode([1, 2, 3]), r"llr must have shape \(2,\)"),
        (lambda: Decoder(PAIR).decode([1, np.nan]), "NaN"),
        (lambda: Decoder(PAIR).decode([1, 1], [2]), "syndrome must hold only 0 and 1"),
        (lambda: Decoder(PAIR).decode([[1, 1]] * 3, [[0]] * 2), "2 frames"),
        (lambda: Decoder(PAIR).decode([1, 1], max_iterations=-1), "max_iterations"),
    ],
)
def test_bad_input_names_its_cause(call, cause):
    with pytest.raises(InputError, match=cause):
        call()


@pytest.mark.slow
def test_the_kernels_are_right_without_any_vector_extension(tmp_path):
    environment = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CACHE_DIR": str(tmp_path)}
    chosen = "trees or float64 or float32 or no_nan or undecided or its_batch"
    command = [
        sys.executable,
        "-m",
        "pytest",
        "-q",
        "-p",
        "no:cacheprovider",
        __file__,
        "-k",
        chosen,
    ]
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout
    assert list(tmp_path.rglob("*decode_in_lanes*"))
