import numpy as np
import pytest
from scipy.optimize import brentq

import mncodes as mn
from mncodes.basics.scoring import BLIND
from mncodes.ensemble.families import around, kind_of, linked_by_name
from mncodes.saddle.grid import GridSolver
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.slowing import spinodal_by_slowing

E = mn.Ensemble


@pytest.mark.parametrize("channel", [mn.Erasure, mn.BinarySymmetric, mn.Gaussian])
@pytest.mark.parametrize(
    "ensemble",
    [
        E.regular(2, 4, 2),
        E.regular(2, 8, 2),
        E.regular(3, 6, 3, bias=0.1),
        E.gallager({2: 0.45, 3: 0.4, 10: 0.15}, 7),
        E.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], [4]),
        E.coupled(2, 4, 2, sections=6, width=2),
    ],
)
def test_it_decodes_just_below_the_spinodal_and_not_just_above(ensemble, channel):
    solver, resolution = GridSolver(ensemble, 8), 2e-5
    p = (
        spinodal_by_slowing(solver, channel, resolution, 10**5, stability_limit(ensemble, channel))
        .checked(resolution)
        .p
    )
    outcomes = [solver.solve(channel(p + step), BLIND) for step in (-resolution, resolution)]
    assert [found.ferromagnetic for found in outcomes] == [True, False]


@pytest.mark.parametrize("lead", [3e-5, 6e-5])
def test_a_bottleneck_cannot_hide_behind_another(lead):
    """Two separate codes, of which the one that is quicker to pass fails a little sooner."""
    x = np.linspace(1e-4, 1, 20_001)

    def threshold(weight, rows):
        unheard = np.average([(1 - x) ** (k - 1) for k in rows], 0, [k * rows[k] for k in rows])
        return (x / (1 - unheard) ** (weight - 1)).min()

    first = threshold(3, {6: 1}) - lead
    rows = around(brentq(lambda mean: threshold(4, around(mean)) - first, 5, 9))
    mean = sum(k * share for k, share in rows.items())
    bits = [kind_of("noise", 1, {"a": 3}), kind_of("noise", 1, {"b": 4})]
    checks = [kind_of("check", 0.5, {"a": 6})]
    checks += [kind_of("check", 4 * share / mean, {"b": k}) for k, share in rows.items()]
    solver = GridSolver(E(*linked_by_name(bits, checks), is_mn=False), 2)
    found = spinodal_by_slowing(solver, mn.Erasure, 4e-6, 10**5, None).guess
    assert found.p == pytest.approx(first, abs=1.5e-5)
