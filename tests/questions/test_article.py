import re
from urllib.parse import unquote

import pandas as pd
import pytest
from matplotlib.figure import Figure
from oracles import PUBLISHED, ROOT

from mncodes import BinarySymmetric, Ensemble
from mncodes.formats.tables import read_table
from mncodes.questions.extensions.maxwell.plot import draw
from mncodes.transitions.fixed_points import curve_of
from mncodes.transitions.maxwell import area_of, lobes_of

ARTICLE, AUDIT = ((PUBLISHED / f"{name}.md").read_text() for name in ("article", "claims"))


def words(markdown):
    return len(re.sub(r"!\[.*|\]\(\S*\)", "", markdown).split())


def test_the_published_audit_has_every_figure_and_verdict_and_counts_them():
    assert "Further results" not in AUDIT
    for figure in PUBLISHED.glob("figures/*.png"):
        assert re.search(rf"\(figures/{figure.name}\)\n\n\*\*.*\*\* \S", AUDIT), figure.name
    for name in ("claims", "extension_claims"):
        for row in read_table(PUBLISHED / "tables" / f"{name}.csv").itertuples():
            assert AUDIT.count(f"{row.claim} *(") == 1
            assert row.finding in AUDIT
    results = len(re.findall(r"^> \*\*\w+\*\*:", AUDIT, re.MULTILINE))
    assert all(f"**{results} results:" in page for page in (ARTICLE, AUDIT))


def test_the_article_is_short_and_soon_reaches_the_figure():
    assert words(ARTICLE) <= 2900
    assert ARTICLE.count("![") <= 11
    assert words(ARTICLE.partition("![Fig. 1b]")[0]) < words(ARTICLE) / 3


def test_no_link_is_dead():
    for address in re.findall(r"\]\((?!https)(.*?)\)", ARTICLE + AUDIT):
        assert (PUBLISHED / address).is_file()


def test_a_runs_article_is_one_file_with_that_runs_numbers(smoke):
    page = (smoke.run / "article.html").read_text()
    assert not re.search(r'src="(?!data:)|href="(?!data:|#|https:|claims.html)', page)
    assert set(re.findall(r'href="#([^"]*\.\w+)"', page)) == set(re.findall(r'id="(.*?)"', page))
    [spinodal] = read_table(smoke.run / "tables/phase_diagram.csv").query("C == 4").p_s
    assert f"= {spinodal:.4f}, does" in page
    # Maxwell's passage, with its formula, appears only where that table exists.
    for folder in (smoke.run, PUBLISHED):
        html, markdown = ((folder / f"article.{kind}").read_text() for kind in ("html", "md"))
        assert html.count('class="formula"') == markdown.count("$$") // 2 > 0
    assert "$$" not in page


def test_a_runs_article_leads_to_the_reference_program(smoke):
    [address] = re.findall(r"\[reference.py\]\((.*?)\)", (smoke.run / "article.md").read_text())
    program = (ROOT / "src/mncodes/reference.py").read_text()
    assert (smoke.run / unquote(address)).read_text() == program
    page = (smoke.run / "article.html").read_text()
    assert 'href="#reference.py"' in page
    assert "def saddle_step" in page


def test_maxwells_legend_names_the_area_that_is_not_all_in_view():
    figure = Figure()
    draw(figure, read_table(PUBLISHED / "tables/fixed_points.csv"))
    labels = [label for axes in figure.axes for label in axes.get_legend_handles_labels()[1]]
    # The design's right area is the last, and only its panel is enlarged.
    assert [label for label in labels if "partly in view" in label] == labels[-1:]


@pytest.mark.slow
def test_maxwells_areas_differ_by_the_grids_error():
    published = read_table(PUBLISHED / "tables/maxwell.csv").set_index("ensemble").loc["K2-C4-L2"]
    curve = pd.DataFrame(curve_of(Ensemble.regular(2, 4, 2), BinarySymmetric, size=32))
    right, left = map(area_of, lobes_of(curve, 1 - BinarySymmetric(published.p_c).capacity))
    # The published grid has 128 points, and a grid's error falls as 1/size².
    assert left - right == pytest.approx(16 * (published.left_lobe - published.right_lobe), rel=0.2)
