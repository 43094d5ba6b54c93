"""The layered schedule, and the decoder's paths for short and for long codes."""

import numpy as np
import pytest
from oracles import enumerate_posterior, random_tree

import mncodes as mn
from mncodes import BinarySymmetric, Decoder, Ensemble
from mncodes.tap.trial import Trial


@pytest.mark.parametrize("seed", range(8))
def test_it_is_exact_on_a_tree(seed):
    rng = np.random.default_rng(seed)
    H = random_tree(rng, 6)
    llr, syndrome = rng.normal(0, 2, H.shape[1]), H @ rng.integers(0, 2, H.shape[1]) % 2
    posterior, log_z = enumerate_posterior(H, llr, syndrome)
    found = Decoder(H, "layered").relax(
        llr, syndrome, start=rng.choice([-np.inf, np.inf], llr.size), tolerance=1e-6
    )
    assert np.clip(found.llr, -30, 30) == pytest.approx(np.clip(posterior, -30, 30), abs=1e-4)
    assert found.free_energy == pytest.approx(-log_z, abs=1e-3)


@pytest.mark.parametrize("channel", [mn.Gaussian(0.85), mn.Erasure(0.41)])
@pytest.mark.parametrize("shared_syndrome", [False, True])
def test_a_frame_depends_on_neither_its_batch_nor_the_threads(channel, shared_syndrome):
    H, rng = (
        mn.draw_code(Ensemble.gallager({2: 1, 3: 2, 6: 1}, 7), 150, seed=0).H,
        np.random.default_rng(0),
    )
    words = rng.integers(0, 2, (1 if shared_syndrome else 70, H.shape[1]))
    syndromes, llr = words @ H.T % 2, channel.transmit(np.resize(words, (70, H.shape[1])), seed=1)
    alone = [
        Decoder(H, "layered").decode(x, z, 30)
        for x, z in zip(llr, np.resize(syndromes, (70, H.shape[0])), strict=True)
    ]
    assert 0 < sum(result.converged for result in alone) < 70
    for threads in (1, 2):
        batch = Decoder(H, "layered", threads=threads).decode(llr, syndromes, 30)
        for name in ("llr", "iterations", "converged"):
            assert np.array_equal(getattr(batch, name), [getattr(result, name) for result in alone])


def test_it_takes_about_half_the_iterations_at_no_more_errors():
    code = mn.draw_code(Ensemble.gallager(3, 6), 1000, seed=0)
    flooding, layered = (
        mn.simulate(code, mn.Gaussian(0.8), frames=400, max_iterations=50, schedule=schedule)
        for schedule in ("flooding", "layered")
    )
    assert layered.frame_errors <= flooding.frame_errors
    assert layered.mean_iterations < 0.62 * flooding.mean_iterations


@pytest.mark.parametrize(("p", "known"), [(0.08, 0), (0.105, 0), (0.15, 0), (0.15, 0.99)])
def test_both_schedules_reach_one_solution(p, known):
    flooding, layered = (
        Trial.draw(Ensemble.regular(2, 4, 2), 5000, np.random.default_rng(0), schedule).solve(
            BinarySymmetric(p), known
        )
        for schedule in ("flooding", "layered")
    )
    assert abs(layered.overlap) == pytest.approx(abs(flooding.overlap), abs=0.01)
    assert layered.free_energy == pytest.approx(flooding.free_energy, abs=1e-3)


def test_renumbering_a_long_code_changes_only_the_rounding(monkeypatch):
    H, rng = mn.draw_code(Ensemble.regular(2, 4, 2), 500, seed=0).H, np.random.default_rng(0)
    llr, syndromes = rng.normal(1, 1, (3, 1500)), rng.integers(0, 2, (3, 1000))

    def posteriors():
        decoder = Decoder(H)
        relaxed = decoder.relax(llr[0], syndromes[0], 5, start=llr[1])
        return [
            *decoder.decode(llr, syndromes, 5).llr,
            decoder.decode(llr[0], None, 5).llr,
            relaxed.llr,
        ]

    plain = posteriors()
    monkeypatch.setattr("mncodes.tap.engine.LARGEST_GRAPH_IN_LANES", 0)
    assert not isinstance(Decoder(H)._engine._inward, slice)
    np.testing.assert_allclose(posteriors(), plain, atol=1e-4)


@pytest.mark.parametrize("early_stop", [False, True])
def test_pairing_a_long_codes_beliefs_changes_nothing(monkeypatch, early_stop):
    H = mn.draw_code(Ensemble.gallager(3, 6), 333, seed=0).H
    llr = mn.Gaussian(0.7).transmit(np.zeros(H.shape[1]), seed=0)
    plain = Decoder(H)
    monkeypatch.setattr("mncodes.tap.kernels.layout._BITS_IN_CACHE", 0)
    paired = Decoder(H)
    assert (plain._engine.layout.spacing, paired._engine.layout.spacing) == (1, 2)
    for steps in (0, 1, 2, 30):
        one, other = (d.decode(llr, None, steps, early_stop=early_stop) for d in (plain, paired))
        assert np.array_equal(one.llr, other.llr)
        assert (one.iterations, one.converged) == (other.iterations, other.converged)
    assert one.converged
    assert plain.relax(llr).iterations == paired.relax(llr).iterations


def test_an_unknown_schedule_is_refused():
    with pytest.raises(mn.InputError, match="flooding or layered"):
        Decoder([[1, 1]], "serial")
