"""The README's findings are typed, so each of their numbers is held to the published tables."""

import re

import numpy as np
import pandas as pd
from oracles import PUBLISHED, ROOT

from mncodes.formats.tables import read_table
from mncodes.questions.article.verdicts import tally

README = (ROOT / "README.md").read_text()
SECTIONS = README[README.index("## Which claims hold") : README.index("## Targets")]
FINDINGS = " ".join(re.sub(r"<img.*|\]\(\S*?\)|\[", "", SECTIONS).split())


def table(name):
    return read_table(PUBLISHED / "tables" / f"{name}.csv")


VERDICTS = pd.concat([table("claims"), table("extension_claims")])


def signal_for_one_failure_in_1000(rows):
    rows = rows[rows.frame_errors > 0].sort_values("frame_error_rate")
    return np.interp(-3, np.log10(rows.frame_error_rate), rows.ebn0_db)


def phrases_from_the_tables():
    yield tally(VERDICTS)

    chains = table("blind_transitions").query("role == 'point'")
    ends = chains[["p_decoded", "p_failed"]]
    yield f"all {len(chains)} points"
    yield f"is {ends.sub(chains.p_uncoupled, axis=0).abs().max(axis=None):.4f}."

    practical = table("phase_diagram")
    falls_short = practical.p_shannon - practical.p_3 > 2e-5
    saturating = practical[practical.rate < practical.rate[falls_short].min()]
    yield f"at rates of {saturating.rate.max():g} or less"

    single = table("weight_survey").query("K == 1 and C == 2 and L == 3").iloc[0]
    yield f"bears {single.p_c:.2%} of flips, where Shannon allows {single.p_shannon:.2%}"
    yield VERDICTS.set_index("id")["where"]["equation-7"] + " has"

    yield f"over {int(100 * table('designs').efficiency.min())}% of the rate"
    signal = table("equal_length").groupby(["code", "N"]).apply(signal_for_one_failure_in_1000)
    yield "At 1 failed frame (a whole message) in 1000"
    lead = (20 * (signal["AR4JA"] - signal["design"])).round() / 20  # each is good to about 0.03
    yield f"AR4JA: they need {lead.min():g} to {lead.max():g} dB less"

    # No published table has 5G, or goes so deep; the manual gives those runs.
    standards, _, floors = (ROOT / "docs/design.md").read_text().partition("## Floors")
    [(theirs, ours)] = re.findall(r"\| 5G.*?, (\d\.\d+) \|.*?, (\d\.\d+) \|", standards)
    assert 0 < float(ours) - float(theirs) < 0.1
    yield "just behind 5G's"
    grown, drawn = re.findall(r"1 (?:lost message )?in (10\w)", floors)
    yield f"AR4JA ends near 1 in {drawn}, or 1 in {grown} if"

    linked = table("coupled_decoding").query("K == 3")
    errors = linked.groupby("p").bit_errors.sum()
    yield f"with {errors[errors == 0].index.max():.1%} of its bits flipped"
    yield f"its rate to {linked.rate.iloc[0]:.2f},"

    benchmark = table("benchmark")
    assert benchmark.speedup[benchmark.case.str.contains("layered")].min() > 40
    yield "over 40 times"
    megabytes = benchmark.query("unit == 'MB' and case.str.endswith('N = 1000000')").value.max()
    yield f"a million bits takes about {megabytes / 1000:.0f} GB"


def test_every_number_of_the_findings_is_the_published_one():
    rest = FINDINGS
    for phrase in phrases_from_the_tables():
        assert phrase in rest
        rest = rest.replace(phrase, "")
    assert not re.findall(r"\S*\d\S*", rest)


def test_the_corrections_are_the_published_verdicts():
    verdicts = VERDICTS.set_index("id").verdict
    for words, name, verdict in [
        ("The main one stands", "found-blindly", "reproduced"),
        ("reaches Shannon's limit too", "lower-performance", "qualified"),
        ("a single message bit fall short", "shannon-either", "qualified"),
        ("One landmark does not exist", "ferromagnet-appears", "contradicted"),
        ("A misprint", "equation-7", "contradicted"),
    ]:
        assert words in FINDINGS
        assert verdicts[name] == verdict
