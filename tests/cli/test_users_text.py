"""Users' names and paths stay text, and settings that were meant for other programs do no harm."""

import csv
import io
import os
import shlex
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest
from markdown_it import MarkdownIt
from matplotlib import rc_context
from oracles import PUBLISHED

import mncodes as mn
from mncodes.cli.design import _lines_for_length
from mncodes.formats.tables import read_table, write_table
from mncodes.questions.article.page import _Page
from mncodes.questions.user.error_rates import limits, sources_in

EXPORT = "export --gallager 3 6 -N 48"


@pytest.mark.parametrize("column", ["ensemble", "code"])
@pytest.mark.parametrize(
    "names", [["36", "007"], ["1.1", "1.10", "1e3", "inf"], ["True", "false"], ["NA", "nan"]]
)
def test_a_table_returns_a_name_as_it_was(tmp_path, column, names):
    write_table(tmp_path / "t.csv", [{column: name} for name in names])
    assert list(read_table(tmp_path / "t.csv")[column]) == names


@pytest.fixture
def sources_of(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def sources_of(*entries):
        for entry in entries:
            mn.write_matrix(entry["file"], [[1, 1, 0], [0, 1, 1]])
        return list(sources_in([], list(entries)).values())

    return sources_of


def test_a_study_names_a_matrix_after_its_file(sources_of):
    names = {"h.alist": "h", "96.33.964": "96.33.964", "96.33.965": "96.33.965"}
    names |= {"96.3.963.txt": "96.3.963", "my é.alist": "my_é", "=1+1.alist": "_1_1"}
    sources = sources_of(*({"file": file} for file in names))
    assert [source["label"] for source in sources] == list(names.values())


@pytest.mark.parametrize(("file", "cause"), [("-2_3.alist", "spreadsheet"), ("x" * 200, "long")])
def test_a_file_whose_name_cannot_serve_needs_another(sources_of, file, cause):
    with pytest.raises(mn.InputError, match=f"{cause}.*`name`"):
        sources_of({"file": file})
    assert sources_of({"file": file, "name": "mine"})[0]["label"] == "mine"


def test_a_note_that_opens_with_a_path_is_no_formula(sources_of):
    entry = {"file": "=1+1.alist"}
    mn.write_matrix(entry["file"], [[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    with pytest.warns(UserWarning):
        [row] = limits.measure(*sources_in([], [entry]).values())
    assert row["notes"].startswith("./=1+1.alist")


@pytest.mark.parametrize("file", ["-x.alist", "it's {a}\\ $HOME é.alist", "two\nlines"])
def test_exported_flags_can_be_pasted(run, file):
    flags = run(f"{EXPORT} -- {shlex.quote(file)}").partition("read it back with: ")[2]
    [row] = csv.DictReader(io.StringIO(run(f"simulate {flags} --noise 0 --frames 1 --csv")))
    assert row["bits"] == "96"


def test_a_designs_command_can_be_pasted(run):
    Path("-my design.yaml").write_text("{K: 2, C: 4, L: 2}")
    found = SimpleNamespace(channel="bsc", noise=0.0, frames=3, frame_errors=0)
    found.frame_error_rate_low, found.frame_error_rate_high = 0, 1
    lines = _lines_for_length(found, 100, Path("-my design.yaml"))
    command = next(line for line in lines if "mncodes simulate" in line)
    assert "200 checks" in run(command.removeprefix("  mncodes "))


@pytest.mark.parametrize("name", ["_mine", r"$\q$", "$x$ " + "long" * 40])
def test_a_legend_shows_a_files_name(run, name):
    file = shlex.quote(f"{name}.alist")
    run(f"{EXPORT} {file}")
    with rc_context({"svg.fonttype": "none"}):
        run(f"simulate --matrix {file} --channel bec --noise 0.4 --frames 8 --plot out.svg")
    assert f">{name}, 48 message bits</text>" in Path("out.svg").read_text()


def test_the_article_links_to_a_file_in_any_folder(tmp_path):
    files = {"t.csv": tmp_path / "a) <b> #1%20" / "t.csv"}
    page = _Page(tmp_path, files, read_table(PUBLISHED / "tables/claims.csv"), {})
    html = MarkdownIt().renderInline(page.links("t"))
    assert html == '<a href="a%29%20%3Cb%3E%20%231%2520/t.csv">t.csv</a>'


def test_the_library_takes_no_threads_for_all_and_says_that_it_needs_the_compiler():
    program = "import mncodes as mn\ntry: mn.Decoder\nexcept mn.InputError as error: print(error)"
    environment = os.environ | {"NUMBA_NUM_THREADS": "0", "NUMBA_DISABLE_JIT": "1"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=environment, text=True)
    assert printed.startswith("NUMBA_DISABLE_JIT is set")


def test_a_command_works_in_a_notebooks_environment(run, foreign_settings):
    run(f"{EXPORT} h.alist")
    flags = "simulate --matrix h.alist --channel bec --noise 0.4 --frames 1 --plot out.pdf"
    command = [sys.executable, "-m", "mncodes", *flags.split()]
    subprocess.run(command, env=os.environ | foreign_settings, check=True)
    assert Path("out.pdf").exists()


def test_a_path_that_the_terminal_cannot_spell_is_still_printed(run, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    run(f"{EXPORT} é.alist")
    assert rb"wrote H to \xe9.alist" in sys.stdout.buffer.getvalue()
