from threading import Event, current_thread

import pytest

import mncodes as mn
from mncodes.saddle.grid import GridSolver


@pytest.mark.filterwarnings("ignore:the spinodal transition is continuous")
def test_a_continuous_transition_stops_the_thermodynamic_search(monkeypatch):
    """The second thread is kept in its first solution until `thresholds` has returned."""
    caller, has_begun, has_returned = current_thread(), Event(), Event()
    solve, solves_meanwhile = GridSolver.solve, []

    def solve_later(*arguments, **settings):
        if current_thread() is not caller:
            solves_meanwhile.append(current_thread())
            has_begun.set()
            if not has_returned.wait(60):
                raise TimeoutError("thresholds waits for the thermodynamic search")
        return solve(*arguments, **settings)

    monkeypatch.setattr(GridSolver, "solve", solve_later)
    found = mn.thresholds(mn.Ensemble.gallager(2, 4), "bec", progress=lambda: has_begun.wait(60))
    has_returned.set()
    solves_meanwhile[0].join()
    assert found.thermodynamic == pytest.approx(1 / 3)
    assert len(solves_meanwhile) == 1
