"""One call of `thresholds` builds its equations once, and its notes use its solutions again."""

import pytest

import mncodes as mn
from mncodes.saddle import equations
from mncodes.transitions import bounds, notes

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

AR4JA = mn.Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], punctured=[4])


@pytest.mark.parametrize("ensemble", [AR4JA, mn.Ensemble.gallager(3, 6)])
def test_nothing_is_built_or_solved_twice(monkeypatch, ensemble):
    built, build = [], equations.Equations
    monkeypatch.setattr(equations, "Equations", lambda own: built.append(own) or build(own))
    equations.equations_of.cache_clear()
    monkeypatch.delattr(bounds, "GridSolver")
    monkeypatch.delattr(notes, "run_blind")
    assert mn.thresholds(ensemble, "bec").thermodynamic > 0.48
    assert built == [ensemble]
