import numpy as np
import pandas as pd
import pytest
from oracles import PUBLISHED

from mncodes import InputError
from mncodes.formats.tables import read_table, table_text
from mncodes.questions.article.verdicts import quoted, tally
from mncodes.questions.catalogue import TABLES as DECLARED
from mncodes.questions.toolkit.offline import offline_html
from mncodes.questions.verdicts.measure import claims_in, measure

TABLES = {path.stem: path for path in (PUBLISHED / "tables").glob("*.csv")}
JUDGES = DECLARED["claims"].judges
BY_ID = {claim.id: claim for claim in claims_in([*JUDGES, *DECLARED["extension_claims"].judges])}
VERDICTS = pd.concat(read_table(TABLES[name]) for name in ("claims", "extension_claims"))

# For every claim: a column of its evidence, and a change to it that must flip the verdict.
DAMAGE = {
    "fixed-points": ("residual", lambda t: t.residual + 1e-3),
    "free-energies": ("free_energy", lambda t: t.free_energy + 0.01),
    "equation-7": ("free_energy", lambda t: t.closed_form),
    "stable-solutions": ("branch", lambda t: t.near),
    "inverse-odd": ("invertible", lambda t: t.trials),
    "inverse-even": ("invertible", lambda t: t.trials),
    "first-order": ("overlap_jump", lambda t: t.overlap_jump / 2),
    "shannon-both": ("p_c", lambda t: t.p_c - 0.001),
    "shannon-either": ("p_c", lambda t: t.p_shannon),
    "undecodable": ("p_s", lambda t: 0.05),
    "biased-practically": ("p", lambda t: t.p - 0.01),
    "small-basin": ("known", lambda t: t.known * 0.6),
    "shrinking-basin": ("known", lambda t: 1 - t.known),
    "landmark-order": ("p_3", lambda t: t.p_s - 0.001),
    "direct-transition": ("p_3", lambda t: t.p_3 - 0.001),
    "paramagnet-unstable": ("p_2", lambda t: t.p_2 + 0.001),
    "ferromagnet-appears": ("growth", lambda t: t.growth.groupby(t.p).transform("max")),
    "lower-performance": ("p_3", lambda t: t.p_3 - 0.001),
    "any-start": ("overlap", lambda t: t.overlap * (t.magnetisation < 0.9)),
    "mirror-pair": ("overlap", lambda t: t.overlap.abs()),
    "pair-of-peaks": ("share", lambda t: np.exp(-(t.value**2))),
    "spinodals-agree": ("p", lambda t: t.p - 0.003 * (t.method == "tap")),
    "overlaps-agree": ("overlap", lambda t: t.overlap - 0.1 * (t.method == "decoding")),
    "free-energies-agree": ("free_energy", lambda t: t.free_energy + 0.05 * (t.method == "tap")),
    "nishimori-identity": ("self_overlap", lambda t: t.self_overlap + 0.05),
    "no-spin-glass": ("self_overlap", lambda t: t.self_overlap + 0.1),
    "replica-entropy": ("entropy", lambda t: t.entropy + 0.02),
    "enumeration-converges": ("entropy", lambda t: t.entropy + 0.05),
    "below-shannon": ("p", lambda t: 0.97 * t.p_shannon),
    "copies-merge": ("distance", lambda t: t.distance + 0.01),
    "mismatched-prior": ("distance", lambda t: 0.0),
    "finite-size": ("width", lambda t: t.width / 20),
    "found-blindly": ("p_uncoupled", lambda t: t.p_uncoupled - 0.01),
    "stops-short": ("p_uncoupled", lambda t: t.p_shannon_uncoupled),
    "ends-do-not-matter": ("p_decoded", lambda t: t.p_decoded - 0.003 * (t.role == "longer")),
    "equal-areas": ("p_areas", lambda t: t.p_areas - 0.001),
}


def test_published_verdicts_follow_from_published_tables():
    tables = {name: read_table(path) for name, path in TABLES.items()}
    assert table_text(measure(JUDGES, **tables)) == TABLES["claims"].read_text()


@pytest.mark.parametrize("name", BY_ID)
def test_a_damaged_table_flips_its_verdict(name):
    claim, (column, change) = BY_ID[name], DAMAGE[name]
    table = read_table(TABLES[claim.evidence])
    assert claim.judge(table.assign(**{column: change}))["verdict"] != claim.judge(table)["verdict"]


def verdict(name, table):
    return BY_ID[name].judge(table)["verdict"]


def test_a_code_with_a_definite_p1_is_acquitted():
    table = read_table(TABLES["ferromagnet_growth"])
    swapped = table.replace({"role": {"paper": "control", "control": "paper"}})
    assert verdict("ferromagnet-appears", swapped) == "reproduced"
    for role, factor in (("paper", 1), ("control", 1.25)):
        rows = table[table.role == role]
        assert np.allclose(rows.growth, factor * 2 * np.sqrt(rows.p * (1 - rows.p)))


def test_negative_entropy_is_no_spin_glass_but_a_wrong_priors_order_is():
    assert verdict("no-spin-glass", read_table(TABLES["spin_glass"]).assign(entropy=-1)) == (
        "reproduced"
    )
    mismatched = read_table(TABLES["replica_symmetry"]).query("field_scale == 3")
    assert verdict("no-spin-glass", mismatched.assign(entropy=0.1)) == "contradicted"


@pytest.mark.parametrize("shift", [-0.02, 0.02])
def test_enumeration_refutes_a_transition_that_lay_elsewhere(shift):
    table = read_table(TABLES["exact_decoding"]).query("channel == 'bsc' and K == 3")
    longest = table[table.N.max() == table.N]
    moved = np.interp(table.p - shift, longest.p, longest.entropy_replica)
    assert verdict("enumeration-converges", table) == "reproduced"
    assert verdict("enumeration-converges", table.assign(entropy_replica=moved)) == "contradicted"


def test_every_flip_rate_counts_for_the_peaks():
    table = read_table(TABLES["distributions"])
    verdicts = [verdict("pair-of-peaks", table[table.p.isin(p)]) for p in ([0.1], [0.1, 0.114])]
    assert verdicts == ["reproduced", "qualified"]


def test_a_basin_may_be_wide_though_a_blind_start_misses_it():
    table = read_table(TABLES["basins"])
    assert verdict("small-basin", table.assign(known=0.01)) == "contradicted"
    assert verdict("small-basin", table.assign(known=0.9)) == "reproduced"


@pytest.mark.parametrize("name", BY_ID)
def test_empty_evidence_is_an_error(name):
    claim = BY_ID[name]
    table = read_table(TABLES[claim.evidence])
    for hollow in (table.iloc[:0], table.drop(columns=DAMAGE[name][0])):
        with pytest.raises(InputError, match=f"{claim.evidence}.csv cannot decide claim {name}"):
            claim.judge(hollow)


def test_a_missing_table_is_an_error():
    with pytest.raises(InputError, match=r"basins\.csv"):
        list(measure(["mncodes.questions.paper.basins.claims"]))


def test_only_the_papers_results_are_counted():
    claims = read_table(TABLES["claims"])
    assert set(claims.kind) == {"result", "detail", "ours"}
    assert claims["where"].notna().all()
    assert tally(claims).startswith(f"{(claims.kind == 'result').sum()} results")


def test_the_page_keeps_text_as_text():
    row = next(VERDICTS.assign(finding="<script>").itertuples())
    assert "<script>" not in offline_html(quoted(row, "evidence"), {})
