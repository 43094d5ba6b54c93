import re

import pytest
from oracles import ROOT, THRESHOLDS
from sandbox import Sandbox

from mncodes.formats.tables import read_table

SIMULATIONS = {
    "draw_matrices",
    "encode_and_transmit",
    "decode_tap",
    "solve_monte_carlo",
    "solve_grid",
}


def test_smoke_run_gives_both_figures_and_sound_tables(smoke):
    for name, transition in (("fig1a", 1), ("fig1b", 0)):
        assert (smoke.run / "figures" / f"{name}.png").read_bytes().startswith(b"\x89PNG")
        assert (smoke.run / "figures" / f"{name}.pdf").read_bytes().startswith(b"%PDF")
        table = read_table(smoke.run / "tables" / f"{name}.csv")
        assert set(table.method) == {"tap", "monte_carlo", "grid"}
        assert (table.sees_truth == (name == "fig1a")).all()
        for row in table.itertuples():
            expected = THRESHOLDS[row.K, row.C, row.L, row.bias, "bsc"][transition]
            assert row.p == pytest.approx(expected, abs=0.008)


def test_the_report_holds_every_figure_and_the_verdicts(smoke):
    smoke.snakemake("extensions")
    smoke.snakemake("all", "extensions", "--report", "report.html")
    report = (smoke.folder / "report.html").read_text()
    for name in [
        "claims.html",
        "article.html",
        "fig1b.csv",
        *(path.name for path in smoke.run.glob("figures/*.png")),
    ]:
        assert name in report
    assert "load_transmissions" in report  # decode_tap's own script
    assert not re.search(r"<(script|link|img)[^>]* (src|href)=.https?:", report)


def test_a_second_run_does_nothing(smoke):
    assert smoke.pending_rules("all") == set()


@pytest.mark.parametrize(
    ("source", "rerun"),
    [
        ("questions/toolkit/style.mplstyle", set()),
        ("questions/toolkit/inset.py", set()),
        ("tap/kernels/check_rule.py", {"decode_tap"}),
        ("saddle/mixtures.py", {"solve_grid", "solve_monte_carlo"}),
        ("codes/drawing/repair.py", {"draw_matrices", "encode_and_transmit", "decode_tap"}),
    ],
)
def test_an_edit_reruns_what_depends_on_it(smoke, source, rerun):
    with smoke.edited(f"src/mncodes/{source}", lambda text: text + "edited: 1\n"):
        pending = smoke.pending_rules("fig1b")
    assert "plot_fig1b" in pending
    assert pending & SIMULATIONS == rerun


@pytest.mark.parametrize(
    ("setting", "rerun"),
    [
        ("monte_carlo={samples: 5000}", {"solve_monte_carlo"}),
        ("tap={noise: independent}", {"encode_and_transmit", "decode_tap"}),
        ("seed=5", SIMULATIONS - {"solve_grid"}),
        ("fig1b={C: [4]}", set()),
    ],
)
def test_a_setting_reruns_what_depends_on_it(smoke, setting, rerun):
    pending = smoke.pending_rules("fig1b", "--config", setting)
    assert "find_transitions" in pending
    assert pending & SIMULATIONS == rerun


def test_a_misspelt_key_stops_the_run_before_any_job(smoke):
    output = smoke.snakemake("all", "--config", "sede=1", "run=other", succeeds=False)
    assert "sede: unknown key; did you mean seed?" in output
    assert "Traceback" not in output
    assert not (smoke.folder / "results" / "other").exists()


def test_check_passes_on_what_was_published_and_fails_on_a_change(smoke):
    smoke.snakemake("extensions")
    smoke.snakemake("publish")
    published = list(smoke.folder.glob("results/published/tables/*.csv"))
    assert "coupled_wave.csv" in {path.name for path in published}
    assert f"{len(published)} tables agree" in smoke.snakemake("check")
    with smoke.edited(
        "results/published/tables/fig1b.csv", lambda text: text.replace(",0.09", ",0.08")
    ):
        assert "fig1b.csv: method=grid K=2 C=4" in smoke.snakemake("check", succeeds=False)


def test_restyling_a_questions_plot_reruns_only_that(smoke):
    with smoke.edited(
        "src/mncodes/questions/paper/basins/plot.py", lambda text: text + "edited: 1\n"
    ):
        assert smoke.pending_rules("all") == {"plot_basins", "write_article", "all"}


def test_the_manuals_new_question_takes_a_folder_and_a_line(tmp_path):
    sandbox, manual = Sandbox(tmp_path), (ROOT / "docs/development.md").read_text()
    folder = tmp_path / "src/mncodes/questions/extensions/gap"
    folder.mkdir()
    for name, text in re.findall(r"`gap/([\w.]+)`[^`]*```\w+\n(.*?)```", manual, re.DOTALL):
        (folder / name).write_text(text)
    with sandbox.edited(
        "src/mncodes/questions/catalogue.py",
        lambda text: text.replace(
            '"extensions.outlook",', '"extensions.outlook", "extensions.gap",'
        ),
    ):
        assert {"measure_gap", "plot_gap"} <= sandbox.pending_rules("extensions")
        sandbox.snakemake("plot_gap")
    assert read_table(sandbox.run / "tables/gap.csv").gap[0] == pytest.approx(0.0144, abs=2e-4)
    assert (sandbox.run / "figures/gap.png").exists()
