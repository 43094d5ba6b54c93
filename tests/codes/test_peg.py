"""Codes drawn by progressive edge growth."""

import subprocess
import sys
from collections import Counter, deque
from pathlib import Path

import numpy as np
import pytest
import yaml
from oracles import gf2_rank

import mncodes as mn
from mncodes.codes.drawing import construction
from mncodes.codes.drawing.graph import Edges, draw_edges
from mncodes.codes.drawing.growth import grow
from mncodes.ensemble.spelling import ensemble_in

PUBLISHED = Path(__file__).parents[2] / "results/published/ensembles"
AR4JA = np.array([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]])


def published(name):
    return ensemble_in(yaml.safe_load((PUBLISHED / f"{name}.yaml").read_text()))


FAMILIES = {
    "gallager": mn.Ensemble.gallager(3, 6),
    "irregular gallager": mn.Ensemble.gallager({2: 0.3, 3: 0.3, 7: 0.4}, {7: 1}, by_edges=True),
    "protograph": mn.Ensemble.protograph([[1, 2, 1, 2], [2, 1, 2, 1]]),
    "punctured": mn.Ensemble.protograph(AR4JA, [4]),
    "even K": mn.Ensemble.regular(2, 4, 2),
    "biased": mn.Ensemble.regular(3, 6, 3, bias=0.02),
    "irregular": mn.Ensemble.irregular({(1, 2): 1, (3, 2): 1}, columns=4),
    "unsure": mn.Ensemble.irregular({(1, 1): 1, (1, 2): 1, (3, 2): 2}, columns={(8, 1): 1}),
    "design": published("awgn-rate0.5-N1000"),
    "chain": mn.Ensemble.coupled(3, 6, 3, sections=4, width=3),
    "chain of noise": mn.Ensemble.coupled(3, 6, 3, sections=4, width=3, couple_noise=True),
}
each_family = pytest.mark.parametrize("family", FAMILIES)


def peg(ensemble, N, seed=0):
    return mn.draw_code(ensemble, N, seed, construction="peg")


def girth(matrix):
    """The edges of the shortest cycle, by a breadth-first search from every row."""
    rows = matrix.shape[0]
    neighbours = [[] for _ in range(sum(matrix.shape))]
    for row, column in zip(*matrix.nonzero(), strict=True):
        neighbours[row].append(rows + column)
        neighbours[rows + column].append(row)
    shortest = np.inf
    for root in range(rows):
        depth, queue = {root: 0}, deque([(root, None)])
        while queue and 2 * depth[queue[0][0]] < shortest:
            node, parent = queue.popleft()
            for other in neighbours[node]:
                if other not in depth:
                    depth[other] = depth[node] + 1
                    queue.append((other, node))
                elif other != parent:
                    shortest = min(shortest, depth[node] + depth[other] + 1)
    return shortest


@each_family
def test_growth_keeps_every_socket_and_repeats_no_edge(family):
    ensemble, rng = FAMILIES[family], np.random.default_rng(0)
    drawn = draw_edges(ensemble, ensemble.require_length(60), rng)
    grown = Edges(drawn.checks.copy(), drawn.bits.copy(), drawn.links.copy())
    grow(grown, rng)
    for end in ("bits", "checks"):
        before, after = (
            Counter(zip(getattr(e, end), e.links, strict=True)) for e in (drawn, grown)
        )
        assert before == after
    before, after = (set(zip(e.checks, e.bits, strict=True)) for e in (drawn, grown))
    assert len(after) == drawn.bits.size
    assert before != after


@each_family
def test_a_code_has_its_weights_and_its_inverse_and_carries_a_message(family):
    ensemble = FAMILIES[family]
    code, random = peg(ensemble, 120), mn.draw_code(ensemble, 120, 0)
    assert (code.construction, random.construction) == ("peg", "random")
    assert code.bias == ensemble.bias
    toggled = code.toggled_entries + random.toggled_entries
    for axis in (0, 1):
        grown_A, drawn_A, grown_B, drawn_B = (
            np.sort(part.astype(int).sum(axis)) for part in (code.A, random.A, code.B, random.B)
        )
        assert np.array_equal(grown_A, drawn_A)
        assert np.abs(grown_B - drawn_B).sum() <= toggled
    if ensemble.is_mn:
        assert gf2_rank(code.B.toarray()) == code.B.shape[0]
    message = np.random.default_rng(1).random(code.message_bits) < ensemble.bias
    llr = 5 * (1 - 2.0 * code.encode(message))
    llr[5] *= -0.2  # one bit arrives faint and wrong
    assert np.array_equal(mn.receive(code, llr).message, message)


def test_every_node_of_a_protograph_has_the_edges_of_its_base():
    H, copies = peg(FAMILIES["punctured"], 100).H.toarray(), 50
    # The columns are in another order, and are told apart by their ones in each kind of row.
    ones = H.reshape(3, copies, -1).sum(axis=1).T
    for column in AR4JA.T:
        alike, kinds = (ones == column).all(axis=1), (column == AR4JA.T).all(axis=1)
        assert alike.sum() == copies * kinds.sum()
        assert (H[:, alike].sum(axis=1) == np.repeat(AR4JA[:, kinds].sum(axis=1), copies)).all()


def test_even_K_keeps_its_mirror_and_L_2_its_accumulator():
    code = peg(FAMILIES["even K"], 100)
    assert code.has_mirror and code.message_bits == 99
    # An invertible matrix with these weights and no cycle is a single path.
    assert Counter(code.B.sum(axis=0).tolist()) == {2: 199, 1: 1}
    assert Counter(code.B.sum(axis=1).tolist()) == {2: 199, 1: 1}
    assert girth(code.B) == np.inf


@pytest.mark.parametrize("name", ["awgn-rate0.5-N1000", "bsc-rate0.5"])
def test_a_design_decodes_without_noise(name):
    assert mn.simulate(peg(published(name), 1000), mn.Erasure(0.0), frames=4).frame_errors == 0


@pytest.mark.parametrize("family", ["gallager", "irregular gallager", "punctured", "biased"])
def test_the_girth_exceeds_that_of_a_random_draw(family):
    ensemble = FAMILIES[family]
    assert girth(peg(ensemble, 300).H) > girth(mn.draw_code(ensemble, 300, 0).H)


@pytest.mark.filterwarnings("ignore:most failed frames")
def test_a_short_irregular_code_loses_far_fewer_frames():
    ensemble, channel = FAMILIES["irregular gallager"], mn.Gaussian(0.7)
    grown, random = (
        mn.simulate(code, channel, frames=2000, max_iterations=50, schedule="layered").frame_errors
        for code in (peg(ensemble, 200), mn.draw_code(ensemble, 200, 0))
    )
    assert 5 * grown < random


@pytest.mark.parametrize(
    ("ensemble", "N"),
    [
        (mn.Ensemble.gallager(3, 6), 3),
        (mn.Ensemble.gallager(3, 6), 4),
        (mn.Ensemble.gallager(20, 40), 22),
        (mn.Ensemble.regular(3, 6, 3), 4),
        (mn.Ensemble.protograph([[5, 4, 5]]), 10),
    ],
)
def test_a_matrix_that_is_nearly_full_keeps_its_weights(ensemble, N):
    for seed in range(3):
        code, random = peg(ensemble, N, seed), mn.draw_code(ensemble, N, seed)
        assert code.H.max() == 1
        assert code.H.nnz + code.toggled_entries == random.H.nnz + random.toggled_entries


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize(("C", "K", "N"), [(3, 15, 200), (4, 16, 240), (3, 30, 300)])
def test_a_crowded_matrix_has_only_the_four_cycles_that_counting_forces(C, K, N, seed):
    H = peg(mn.Ensemble.gallager(C, K), N, seed).H.toarray().astype(int)
    shared = (H @ H.T)[np.triu_indices(len(H), 1)]
    # At best, the columns use all pairs of rows equally often.
    each, rest = divmod(shared.sum(), shared.size)
    assert (shared * (shared - 1) // 2).sum() == shared.size * each * (each - 1) // 2 + rest * each


@pytest.mark.parametrize("name", ["PEG", "ace", None, ["peg"]])
def test_an_unknown_construction_is_refused(name):
    with pytest.raises(mn.InputError, match="construction must be random or peg"):
        mn.draw_code(FAMILIES["gallager"], 100, 0, construction=name)


def test_a_code_that_needs_lifts_is_refused(monkeypatch):
    ensemble = mn.Ensemble.regular(3, 6, 3)
    with pytest.raises(mn.InputError, match="both lifted and"):
        mn.draw_code(ensemble, 100, 0, lifted=True, construction="peg")
    monkeypatch.setattr(construction, "LARGEST_CORE", 100)
    with pytest.raises(mn.InputError, match="too long for construction peg"):
        peg(ensemble, 4000)
    assert mn.draw_code(ensemble, 4000, 0).construction == "random"


def test_the_refusal_needs_no_heavy_import():
    program = (
        "import sys, mncodes.codes.drawing.choices;assert not {'numba', 'scipy'} & set(sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_export_and_simulate_use_the_same_grown_code(run, run_json):
    drawn, sent = "--gallager 3 6 -N 60 --construction peg", "--noise 0.06 --frames 200"
    run(f"export {drawn} code.alist")
    assert (mn.read_code("code.alist").H != peg(FAMILIES["gallager"], 60).H).nnz == 0
    direct, read = (run_json(f"simulate {code} {sent}") for code in (drawn, "--matrix code.alist"))
    assert direct["bit_error_rate"] == read["bit_error_rate"] > 0
    for name in ("random", "peg"):
        refusal = run(f"simulate --matrix code.alist --construction {name} {sent}", status=2)
        assert "--construction is for drawn codes" in refusal
    assert "both lifted and" in run(f"export {drawn} --lifted other.alist", status=2)
