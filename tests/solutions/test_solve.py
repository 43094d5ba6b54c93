"""`solve`, against a separate density evolution, closed forms, and the recursion on erasures."""

import json
import math
import pickle

import numpy as np
import pytest
from erasure_oracle import ErasureRecursion
from random_ensembles import FAMILIES, random_entry

import mncodes as mn
from mncodes.channels import binary_entropy, channel_named
from mncodes.cli import main
from mncodes.ensemble.spelling import ensemble_in

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

METHODS = ["grid", "monte_carlo", "tap"]
PAPERS, GALLAGERS = mn.Ensemble.regular(2, 4, 2), mn.Ensemble.gallager(3, 6)

# From a separate density evolution: the overlap to 0.001, and the entropy to 0.0001.
BLIND = [
    ((2, 4, 2, 0.5), "bsc", 0.1, 0.6412, -0.05621),
    ((2, 4, 2, 0.5), "bsc", 0.115, 0.2771, 0.02969),
    ((2, 4, 2, 0.5), "bsc", 0.14, 0.0, 0.16848),
    ((2, 4, 2, 0.5), "awgn", 0.945, 0.2081, -0.04641),
    ((2, 4, 3, 0.5), "bsc", 0.075, 0.4596, -0.23038),
    ((1, 2, 3, 0.5), "bsc", 0.09, 0.7532, -0.03752),
    ((3, 6, 3, 0.1), "bsc", 0.16, 0.8140, -0.21349),
    ((2, 6, 2, 0.5), "bec", 0.549, 0.0566, -0.35299),
]


def shares(found, name):
    return found.distributions.query("distribution == @name").set_index("value").share


@pytest.mark.parametrize("method", ["grid", pytest.param("monte_carlo", marks=pytest.mark.slow)])
@pytest.mark.parametrize(("weights", "channel", "noise", "overlap", "entropy"), BLIND)
def test_a_blind_start_reaches_the_reference(weights, channel, noise, overlap, entropy, method):
    found = mn.solve(mn.Ensemble.regular(*weights), channel_named(channel)(noise), method=method)
    is_grid = method == "grid"
    assert found.converged and found.accuracy < (0.002 if is_grid else 0.1)
    assert found.overlap == pytest.approx(overlap, abs=found.accuracy + 0.001)
    assert found.entropy == pytest.approx(entropy, abs=0.0001 if is_grid else 0.003)
    assert found.magnetisation == pytest.approx(found.self_overlap, abs=0.005)
    assert found.branch == ("suboptimal" if overlap else "paramagnetic")


@pytest.mark.parametrize("method", METHODS)
def test_the_paramagnet_and_the_ferromagnet_are_the_papers(method):
    p, field = 0.15, math.log(0.85 / 0.15) / 2
    blind, informed = (
        mn.solve(PAPERS, mn.BinarySymmetric(p), known=known, method=method, N=4000, samples=20_000)
        for known in (0, 1)
    )
    assert (blind.branch, informed.branch) == ("paramagnetic", "ferromagnetic")
    assert blind.free_energy == pytest.approx(-math.log(2 * math.cosh(field) ** 2), abs=1e-3)
    assert informed.free_energy == pytest.approx(-2 * field * (1 - 2 * p), abs=2e-3)
    assert blind.entropy == pytest.approx(2 * binary_entropy(p) - 1, abs=1e-3)
    assert shares(blind, "pi")[0.0] == pytest.approx(1)
    rho = shares(blind, "rho")
    assert rho[rho.index < 0].sum() == pytest.approx(p, abs=1e-3)
    assert rho @ abs(rho.index) == pytest.approx(1 - 2 * p, abs=0.02)
    assert shares(informed, "pi").iloc[-1] == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize(
    ("ensemble", "p", "names"),
    [
        (mn.Ensemble.regular(3, 6, 3, 0.1), 0.16, {"pi", "pi_hat", "rho", "rho_hat", "posterior"}),
        (mn.Ensemble.gallager({2: 1, 5: 1}, 7), 0.12, {"rho", "rho_hat", "posterior"}),
    ],
)
def test_the_three_methods_agree_on_the_way_and_on_the_distributions(ensemble, p, names):
    grid, *others = (
        mn.solve(ensemble, mn.BinarySymmetric(p), method=method, N=40_000, samples=40_000, bins=5)
        for method in METHODS
    )
    for found in (grid, *others):
        assert set(found.distributions.distribution) == names
        assert found.history.iteration.tolist() == list(range(1, found.iterations + 1))
        assert found.history.self_overlap.iloc[-1] == pytest.approx(found.self_overlap, abs=0.01)
        for column in ("overlap", "magnetisation"):
            assert np.allclose(found.history[column][:8], grid.history[column][:8], atol=0.015)
        for name in names:
            assert shares(found, name).sum() == pytest.approx(1)
            assert np.allclose(shares(found, name), shares(grid, name), atol=0.025), name


@pytest.mark.parametrize("case", range(2 * len(FAMILIES)))
def test_on_erasures_it_is_the_plain_recursion(case):
    ensemble, rng = ensemble_in(random_entry(case) | {"bias": 0.5}), np.random.default_rng(case)
    rate = min((1 - ensemble.rate) * rng.uniform(0.6, 1.3), 0.99)
    for known in (0, rng.random()):
        found = mn.solve(ensemble, mn.Erasure(rate), known=known)
        overlap, entropy = ErasureRecursion(ensemble).solution(rate, known)
        assert found.converged and found.accuracy < 1e-6
        assert found.overlap == pytest.approx(overlap, abs=found.accuracy)
        assert found.entropy == pytest.approx(entropy, abs=1e-6)


@pytest.mark.parametrize("method", METHODS)
def test_a_start_may_know_only_the_message(method):
    """After one iteration on erasures, a check tells a bit if all its other bits were known."""
    for message_only, noise_bit in ((True, 0.4), (False, 1 - 0.6 * 0.7)):
        found = mn.solve(
            mn.Ensemble.regular(3, 6, 3),
            mn.Erasure(0.6),
            known=0.3,
            message_only=message_only,
            method=method,
            max_iterations=1,
            N=30_000,
        )
        assert found.overlap == pytest.approx(1 - (1 - 0.3**2 * noise_bit**3) ** 6, abs=0.006)
        assert not found.converged and found.iterations == len(found.history) == 1
        assert "cap" in found.notes[0] and (method == "tap" or found.accuracy > 0.5)


@pytest.mark.parametrize("method", ["monte_carlo", "tap"])
def test_of_two_mirrors_it_gives_the_positive_one(method):
    for seed in range(6):
        found = mn.solve(
            PAPERS, mn.BinarySymmetric(0.06), method=method, seed=seed, N=1000, samples=2000
        )
        assert min(found.overlap, found.magnetisation, found.history.overlap.iloc[-1]) > 0.99
        assert found.distributions.groupby("distribution").share.last().min() > 0.99


@pytest.mark.parametrize("channel", [mn.Gaussian(0.47), mn.Erasure(0.05)])
def test_a_start_that_fades_while_other_bits_settle_is_not_lost_in_silence(channel):
    ensemble = ensemble_in(random_entry(139))
    grid, sampled, tap = (mn.solve(ensemble, channel, method=m, samples=20_000) for m in METHODS)
    assert grid.branch == sampled.branch == "ferromagnetic"
    assert tap.branch == "ferromagnetic" or "faint start" in " ".join(tap.notes)


def test_populations_that_still_drift_at_the_cap_say_so():
    settings = {"known": 0.05, "samples": 20_000, "max_iterations": 150}
    found = mn.solve(PAPERS, mn.BinarySymmetric(0.118), method="monte_carlo", **settings)
    assert not found.converged and len(found.history) == found.iterations == 150


def test_a_tiny_decoded_code_is_ferromagnetic():
    ensemble = mn.Ensemble.regular(3, 6, 3)
    found = mn.solve(ensemble, mn.BinarySymmetric(0.01), known=1, method="tap", N=8)
    assert found.branch == "ferromagnetic"


@pytest.mark.parametrize("channel", [mn.BinarySymmetric(0.1), mn.Erasure(0.4)])
def test_a_faint_bias_still_chooses_the_true_mirror(channel):
    ensemble = mn.Ensemble.regular(2, 4, 2, bias=0.499)
    exact = mn.solve(ensemble, channel).overlap
    for seed in range(4):
        found = mn.solve(ensemble, channel, method="monte_carlo", samples=20_000, seed=seed)
        assert abs(found.overlap - exact) < found.accuracy < 0.05


def test_tap_forgives_every_sum_of_mirrors():
    base = [[2, 0, 1, 1, 0, 0], [2, 0, 0, 1, 1, 0], [0, 2, 0, 0, 1, 1], [0, 2, 1, 0, 0, 1]]
    ensemble = mn.Ensemble.protograph(base, punctured=[0, 1])
    for seed in range(6):
        found = mn.solve(ensemble, mn.BinarySymmetric(0.05), method="tap", N=2000, seed=seed)
        assert found.branch == "ferromagnetic" and found.overlap > 0.99
        assert "partial mirror" in found.notes[-1]


@pytest.mark.parametrize("p", [0.45, 0.49, 0.497, 0.499, 0.4999])
def test_the_accuracy_covers_overlaps_below_the_grids_first_steps(p):
    """In so much noise the checks never outvote the channel."""
    found = mn.solve(GALLAGERS, mn.BinarySymmetric(p))
    assert abs(found.overlap - (1 - 2 * p)) < found.accuracy < 0.005


@pytest.mark.parametrize("sigma", ["1e-200", "1e200"])
def test_the_command_takes_any_sigma(capsys, sigma):
    assert main(f"solve --gallager 3 6 --channel awgn --noise {sigma} --json".split()) == 0
    assert json.loads(capsys.readouterr().out)["overlap"] == pytest.approx(int(float(sigma) < 1))


def test_next_to_a_spinodal_the_accuracy_covers_either_branch():
    spinodal = mn.thresholds(GALLAGERS).spinodal
    for method, distance in (("grid", 1e-6), ("monte_carlo", 1e-4)):
        below, above = (
            mn.solve(GALLAGERS, mn.BinarySymmetric(spinodal + d), method=method, samples=20_000)
            for d in (-distance, distance)
        )
        assert below.overlap + below.accuracy >= 1 and above.overlap - above.accuracy < 0.9


def test_a_solution_depends_on_its_seed_alone_and_can_be_pickled():
    one, same, other = (
        mn.solve(GALLAGERS, mn.Gaussian(1), method="monte-carlo", samples=1000, seed=seed)
        for seed in (1, 1, 2)
    )
    assert pickle.loads(pickle.dumps(one)).numbers() == same.numbers() != other.numbers()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"known": 1.1}, "share from 0 to 1"),
        ({"known": math.nan}, "share from 0 to 1"),
        ({"field_scale": 0}, "field_scale must be"),
        ({"field_scale": math.nan}, "field_scale must be"),
        ({"channel": mn.BinarySymmetric}, r"BinarySymmetric\(p\)"),
        ({"method": "grid", "field_scale": 2}, "grid holds only on Nishimori"),
        ({"method": "exact"}, "grid, monte_carlo or tap"),
        ({"field_scale": 20, "samples": 1000}, "choose the method tap"),
        ({"samples": 10**12}, "samples must be at most"),
        ({"bins": 10**9}, "bins must be at most"),
        ({"max_iterations": 0}, "at least 1"),
        ({"message_only": True}, "sends all"),
    ],
)
def test_bad_input_gets_one_message(arguments, cause):
    with pytest.raises(mn.InputError, match=cause):
        mn.solve(GALLAGERS, **{"channel": mn.BinarySymmetric(0.1)} | arguments)


def test_the_command_gives_what_the_library_gives(capsys, tmp_path):
    def run(flags):
        assert main(f"solve -K 1 -C 2 -L 3 {flags}".split()) == 0
        return capsys.readouterr().out

    found = mn.solve(mn.Ensemble.regular(1, 2, 3), mn.BinarySymmetric(0.09))
    expected = found.numbers() | {"notes": []}
    assert (
        json.loads(run(f"--noise 0.09 --json --plot {tmp_path}/a.png")).items() >= expected.items()
    )
    sweep = json.loads(run(f"--noise 0.09 0.1 --known 0 1 --json --plot {tmp_path}/b.svg"))["sweep"]
    assert [row["branch"] for row in sweep] == ["suboptimal", "ferromagnetic"] * 2
    assert sweep[0].items() >= expected.items()
    assert f"{found.overlap:.5f}" in run("--noise 0.09")
    header, row = run("--ebn0 3 --csv").splitlines()
    assert dict(zip(header.split(","), row.split(","), strict=True))["ebn0_db"] == "3"
    assert {path.name for path in tmp_path.iterdir()} == {"a.png", "b.svg"}
