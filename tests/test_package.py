"""The package's shape: its public names, its layers, and the addresses that the docs give."""

import doctest
import inspect
import re
import subprocess
import sys
from importlib import import_module

import numpy as np
import pytest
from oracles import ROOT

import mncodes as mn

LAYERS = [
    {"basics", "reference"},
    {"channels", "kernels"},
    {"ensemble", "finite_length"},
    {"codes"},
    {"formats"},
    {"tap", "saddle"},
    {"transitions", "simulation"},
    {"solutions", "designer"},
    {"questions"},
    {"pipeline"},
    {"cli"},
]


@pytest.mark.parametrize("name", ["mncodes", *mn.__all__, "transmit"])
def test_every_public_name_has_an_example_that_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    thing = {"mncodes": mn, "transmit": mn.Erasure.transmit}.get(name) or getattr(mn, name)
    finder = doctest.DocTestFinder(recurse=thing is not mn)
    examples = finder.find(thing, name, globs={"mn": mn, "np": np})
    assert examples[0].examples
    assert not any(doctest.DocTestRunner().run(example).failed for example in examples)
    if inspect.isfunction(thing):
        arguments = set(inspect.signature(thing).parameters) - {"self", "codeword"}
        assert {argument for argument in arguments if f"`{argument}`" not in thing.__doc__} == set()


def test_editors_see_the_same_public_names():
    stub = (ROOT / "src/mncodes/__init__.pyi").read_text()
    assert sorted(re.findall(r" as (\w+)", stub)) == mn.__all__


def test_imports_point_one_way():
    height = {name: level for level, names in enumerate(LAYERS) for name in names}
    for path in (ROOT / "src/mncodes").rglob("*.py"):
        own = path.relative_to(ROOT / "src/mncodes").parts[0].removesuffix(".py")
        for used in re.findall(r"^\s*from mncodes\.(\w+)", path.read_text(), re.MULTILINE):
            assert own.startswith("_") or used == own or height[used] < height[own], (path, used)


def test_each_equation_of_the_paper_has_an_address():
    page = (ROOT / "docs/method.md").read_text().split("## The equations")[1].split("\n## ")[0]
    assert re.findall(r"^\| (\d+) \|", page, re.MULTILINE) == list(map(str, range(1, 11)))
    links = re.findall(r"\[`([\w.]+)`\]\(\.\./(\S+?)\)", page)
    assert len(links) > 15
    for name, path in links:
        assert re.search(rf"(def|class) {name.split('.')[-1]}\b", (ROOT / path).read_text()), name


def test_the_column_reference_is_up_to_date():
    text = import_module("mncodes.questions.columns").column_reference()
    assert (ROOT / "docs/columns.md").read_text() == f"{text}\n"


def test_planning_a_run_loads_no_compiler():
    program = "import sys, mncodes.pipeline.config; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program]).returncode == 0
