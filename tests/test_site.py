"""The site's builder, on a checkout of a few small pages. `make site` installs what it needs."""

import re
import subprocess
import sys

import pytest
from oracles import ROOT

import mncodes as mn

pytest.importorskip("myst_parser", reason="run `make site` first")
pytestmark = pytest.mark.slow

FILES = {
    "README.md": "# Front\n\n[Article](results/published/article.md#the-rule), [code](src/a.py)\n",
    "docs/new.md": "# Nobody links here\n\n[Back](../README.md#front)\n",
    "results/published/article.md": "# Article\n\n## The rule\n\n$$\n\\frac{a}{b}\n$$\n",
    "results/published/claims.md": "# Audit\n\n[All tables](tables)\n",
    "results/published/tables/t.csv": "p,note\n0.11,a<b\n",
    "src/a.py": "answer = 42\n",
}


def build(folder, more):
    for name, text in (FILES | more).items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text)
    command = [sys.executable, ROOT / "docs/site/build.py", folder, folder / "site"]
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def test_the_site_has_every_page_file_equation_and_public_name(tmp_path):
    result = build(tmp_path, {"docs/library.md": "# Library\n"})
    assert result.returncode == 0, result.stdout

    def page(name):
        return (tmp_path / "site" / f"{name}.html").read_text()

    assert 'href="docs/new.html"' in page("index")
    assert 'href="src/a.py.html"' in page("index")
    assert ">answer<" in page("src/a.py")
    assert "<mfrac>" in page("results/published/article")
    assert "<td>0.11</td><td>a&lt;b</td>" in page("results/published/tables/t.csv")
    library = page("docs/library")
    for name in [
        *mn.__all__,
        "Erasure.transmit",
        "Ensemble.regular",
        "Code.H",
        "Reception.message",
    ]:
        assert f'id="{name}"' in library
    assert "How far the first two may be from the truth." in library
    assert "highlight-pycon" in library
    assert "`" not in library


@pytest.mark.parametrize(
    ("fault", "complaint"),
    [
        ("[a page](gone.md)", "gone.md"),
        ("[a section](new.md#gone)", "new.html#gone names no anchor"),
        ('<a href="gone.csv">in HTML</a>', "gone.csv is not in the site"),
        ('<script src="//localhost/a.js"></script>', "would not load offline"),
        ("$$\n\\gone x\n$$", "cannot typeset"),
    ],
)
def test_one_fault_fails_the_build(tmp_path, fault, complaint):
    result = build(tmp_path, {"docs/faulty.md": f"# Faulty\n\n{fault}\n"})
    assert result.returncode == 1
    assert complaint in result.stdout


def test_the_site_has_its_own_lock_which_moves_no_pin_of_a_run():
    def pins(name):
        return dict(re.findall(r"^(\S+)==(\S+)", (ROOT / name).read_text(), re.MULTILINE))

    run, site = pins("requirements.lock"), pins("requirements-site.lock")
    assert {"furo", "latex2mathml", "myst-parser", "sphinx"} <= site.keys() - run.keys()
    assert run.items() <= (run | site).items()
