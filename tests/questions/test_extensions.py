import numpy as np
import pandas as pd
import pytest
from oracles import PUBLISHED
from scipy.special import ndtr

from mncodes.formats.tables import read_table
from mncodes.questions.extensions.finite_size import limit as finite_size_limit
from mncodes.questions.extensions.finite_size.claims import finite_size
from mncodes.questions.extensions.finite_size.fits import fit_probit


def published(name):
    return read_table(PUBLISHED / "tables" / f"{name}.csv")


@pytest.mark.slow
def test_the_smoke_setting_runs_every_part(smoke):
    smoke.snakemake("extensions")
    assert all(
        (smoke.run / "figures" / f"{name}.pdf").exists()
        for name in (
            "other_noise",
            "finite_size",
            "irregular",
            "coupling",
            "outlook",
            "blind",
            "maxwell",
        )
    )
    erasures, coupled, irregular = (
        read_table(smoke.run / "tables" / f"{name}.csv")
        for name in ("erasure_check", "coupled_decoding", "irregular_decoding")
    )
    grid = erasures[erasures.method == "grid"]
    assert grid.p.tolist() == pytest.approx(grid.p_exact.tolist(), abs=2e-5)
    assert coupled.bit_errors.tolist() == [0]
    assert irregular[irregular.ensemble == "regular"].frame_errors.tolist() == [0, 4]


def test_the_fit_finds_a_known_transition_with_honest_errors():
    rng, p, frames = np.random.default_rng(0), np.linspace(0.08, 0.11, 8), np.full(8, 200)
    samples = rng.binomial(frames, ndtr((p - 0.093) / 0.006), (60, 8))
    fits = pd.DataFrame(fit_probit(p, stuck, frames) for stuck in samples)
    for name, truth in (("midpoint", 0.093), ("width", 0.006)):
        assert fits[name].mean() == pytest.approx(truth, abs=1.5e-4)
        assert fits[name].std() == pytest.approx(fits[f"{name}_stderr"].mean(), rel=0.3)


def test_the_extrapolation_finds_a_known_limit():
    N = np.array([1e3, 3e3, 1e4, 1e5])
    fits = pd.DataFrame({"N": N, "midpoint": 0.2 - N ** (-2 / 3) + 2 / N, "width": 0.3 / N**0.5})
    [limit] = finite_size_limit.measure(fits.assign(midpoint_stderr=1e-4, width_stderr=1e-4, p_s=0))
    assert [limit["p"], limit["shift_amplitude"], limit["width_exponent"]] == pytest.approx(
        [0.2, 1, 0.5]
    )
    assert limit["p_one_term"] < 0.2 - 1e-4


def test_the_finite_size_verdict_can_go_any_way():
    def verdict(midpoint, width):
        table = pd.DataFrame([{"N": 10**4, "p_s": 0.1, "midpoint": midpoint, "width": width}])
        return finite_size.judge(table)["verdict"]

    assert [verdict(0.1, 1e-4), verdict(0.1, 1e-2), verdict(0.09, 1e-4)] == [
        "reproduced",
        "qualified",
        "contradicted",
    ]


def test_published_findings():
    [limit] = published("finite_size_limit").itertuples()
    assert limit.p == pytest.approx(0.09563, abs=0.0005)

    irregular = published("irregular_decoding").query(
        "ensemble == 'irregular' and frame_errors == 0"
    )
    assert irregular.p.max() > 0.145

    chains = published("coupled_spinodals").query("K == 3").set_index("width")
    assert np.isnan(chains.p_s[1])
    assert chains.p_s.max() >= 0.108
    assert not (chains.p_s > chains.p_shannon).any()

    real = published("coupled_decoding").query("rate >= 0.47 and p == 0.095 and bit_errors == 0")
    assert real.K.value_counts().reindex([2, 3]).min() >= 9
    last = published("coupled_decoding").query("K == 3").groupby("trial").last()
    assert (last.bit_errors > 0).all()
