"""The published designs are what their table says, and the smoke setting runs."""

import json

import pytest
from oracles import PUBLISHED, ROOT

from mncodes import Ensemble
from mncodes.channels import binary_entropy
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.comparison import differences
from mncodes.pipeline.config import load_ensemble
from mncodes.questions.extensions.designs import name_of


@pytest.mark.slow
def test_the_smoke_setting_runs(smoke):
    smoke.snakemake("designs")
    assert read_table(smoke.run / "tables/design_decoding.csv").passed.tolist() == [True]
    assert read_table(smoke.run / "tables/design_floor.csv").frame_errors.is_monotonic_increasing
    assert read_table(smoke.run / "tables/equal_length.csv").code.nunique() == 4
    assert isinstance(
        ensemble_in(load_ensemble(ROOT, str(smoke.run / "ensembles/bsc-rate0.5.yaml"))), Ensemble
    )


def test_each_published_file_holds_its_rows_ensemble():
    designs = read_table(PUBLISHED / "tables/designs.csv")
    for row in designs.itertuples():
        path = PUBLISHED / "ensembles" / f"{name_of(row.channel, row.rate)}.yaml"
        ensemble = ensemble_in(load_ensemble(ROOT, str(path)))
        assert ensemble == ensemble_in(json.loads(row.entry))
        assert ensemble.rate == pytest.approx(row.rate, abs=1e-6)
    flips = designs[designs.channel == "bsc"]
    assert (flips.rate / (1 - binary_entropy(flips.p_s))).between(0.97, 1).all()
    real = read_table(PUBLISHED / "tables/design_decoding.csv").query("passed")
    assert real.groupby("rate").efficiency.max().reindex(flips.rate).min() >= 0.94


def test_published_lifted_codes_agree_with_plain_ones():
    for _, rows in read_table(PUBLISHED / "tables/lifting.csv").groupby(["L", "region"]):
        assert rows.lifted.tolist() == [False, True]
        assert abs(rows.p_s.diff().iloc[1]) < 3 * (rows.p_s_stderr**2).sum() ** 0.5
        assert rows.frame_error_rate_low.max() <= rows.frame_error_rate_high.min()


def other_frames(table):
    """As another ensemble that is as good would give them."""
    return table.assign(frames=table.frames + 3, bit_errors=1, mean_iterations=1)


def other_curve(table):
    return table.drop(table.index[table.ensemble == "design"][::2])


def of_design(table, **shifts):
    own = table["ensemble" if "ensemble" in table else "code"] == "design"
    return table.assign(**{name: table[name] + own * shift for name, shift in shifts.items()})


@pytest.mark.parametrize(
    ("name", "change", "is_worse"),
    [
        ("designs", lambda t: t.assign(p_s=t.p_s - 7e-5, efficiency=t.efficiency - 1e-3), False),
        ("designs", lambda t: t.assign(efficiency=t.efficiency - 5e-3), True),
        ("design_decoding", lambda t: other_frames(t[t.passed]), False),
        ("design_decoding", lambda t: t.assign(passed=t.efficiency < 0.95), True),
        ("design_floor", other_frames, False),
        ("design_floor", lambda t: t.assign(frame_error_rate=t.frame_error_rate + 1e-3), True),
        ("design_floor", lambda t: t.assign(p=t.p - 0.003), True),
        ("short_designs", lambda t: t.assign(entry="{}", frames=1, p_s=0.9), False),
        ("short_designs", lambda t: t.assign(ebn0_db=t.ebn0_db + 0.15), True),
        ("equal_length", lambda t: other_frames(t.assign(ones=1)), False),
        ("equal_length", lambda t: of_design(t, ebn0_db=0.15), True),
        ("equal_length", lambda t: t[t.code != "AR4JA"], True),
        ("fixed_points", other_curve, False),
        ("fixed_points", lambda t: t.iloc[1:], True),
        ("maxwell", lambda t: of_design(t, p_s=1e-3, p_fold=1e-3, left_lobe=1e-3), False),
        ("maxwell", lambda t: of_design(t, p_fold=1e-3), True),
    ],
)
def test_check_passes_another_design_and_fails_a_worse_one(tmp_path, name, change, is_worse):
    published = PUBLISHED / "tables" / f"{name}.csv"
    write_table(tmp_path / published.name, change(read_table(published)))
    assert bool(list(differences(tmp_path / published.name, published))) == is_worse
