import ast

from mncodes.basics import fingerprint
from mncodes.pipeline.reasons import summary_of


def test_a_summary_counts_each_reason_once_and_stays_short():
    assert summary_of([]) == ""
    lines = summary_of([*(f"input {n:02}" for n in range(20)), *["the seed"] * 30]).splitlines()
    assert lines[1:3] == ["  30 jobs: the seed", "  1 job: input 00"]
    assert lines[9:] == ["  13 jobs: other reasons"]


def test_a_python_whose_syntax_has_a_further_field_gives_no_reason(monkeypatch):
    """A conda environment's Python need not be the planner's."""
    text, folder = "def f(x):\n    return f'{x:{x}}'\n", fingerprint._PACKAGE
    before = fingerprint._analyse(text, folder)
    monkeypatch.setattr(ast.FunctionDef, "_fields", (*ast.FunctionDef._fields, "later"))
    monkeypatch.setattr(ast.FunctionDef, "later", [], raising=False)
    assert fingerprint._analyse(text, folder) == before
