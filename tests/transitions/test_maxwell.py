import numpy as np
import pandas as pd
import pytest
from oracles import THRESHOLDS

import mncodes as mn
from mncodes.transitions.fixed_points import curve_of
from mncodes.transitions.maxwell import area_of, fold_of, lobes_of, loose_ends, transition_by_areas


def curve(ensemble, channel, size):
    return pd.DataFrame(curve_of(ensemble, channel, size))


def test_a_high_rates_steep_curve_is_followed_in_small_steps():
    found = curve(mn.Ensemble.gallager(3, 300), mn.Erasure, 8).query("stable")
    from_bit = 0.015
    for _ in range(1000):
        from_check = 1 - (1 - from_bit) ** 299
        from_bit = 0.015 * from_check**2
    assert np.interp(0.015, found.p, found.uncertainty) == pytest.approx(from_check**3, abs=2e-3)


def test_on_erasures_the_curve_is_its_closed_form():
    found = curve(mn.Ensemble.gallager(3, 6), mn.Erasure, 8).query("uncertainty < 0.99")
    from_check = found.uncertainty ** (1 / 3)
    from_bit = 1 - (1 - from_check) ** (1 / 5)
    assert np.allclose(found.p, from_bit / from_check**2, atol=1e-4)
    assert (fold_of(found), transition_by_areas(found)) == pytest.approx(
        THRESHOLDS[1, 2, 3, 0.5, "bec"], abs=1e-4
    )
    # The fold parts the stable points from the others.
    assert found.uncertainty[found.stable].min() > found.uncertainty[~found.stable].max()


@pytest.mark.parametrize("case", [(2, 4, 2, 0.5), (3, 6, 3, 0.5), (3, 6, 3, 0.1)])
@pytest.mark.slow
def test_on_flips_areas_and_folds_give_a_separate_programs_thresholds(case):
    found, (spinodal, thermodynamic) = (
        curve(mn.Ensemble.regular(*case), mn.BinarySymmetric, 32),
        THRESHOLDS[*case, "bsc"],
    )
    assert transition_by_areas(found) == pytest.approx(thermodynamic, abs=2e-4)
    assert fold_of(found) == pytest.approx(spinodal or np.nan, abs=6e-4, nan_ok=True)
    assert (found.entropy - found.area_entropy).abs().max() < 0.005


def test_the_lobes_are_equal_at_the_transition_and_nowhere_else():
    found = curve(mn.Ensemble.regular(2, 4, 2), mn.Erasure, 8)
    transition = mn.thresholds(mn.Ensemble.regular(2, 4, 2), "bec").thermodynamic
    for shift in (0, 0.01):
        right, left = map(area_of, lobes_of(found, transition + shift))
        assert left - right == pytest.approx(shift, abs=2e-4)


@pytest.mark.slow
def test_an_intermediate_branch_decides_by_its_areas():
    base = [[3, 3, 1, 0, 0, 0], *[[0, 0, 2, 2, 2, 2]] * 3]
    found = curve(mn.Ensemble.protograph(base), mn.Erasure, 8)
    assert transition_by_areas(found) == pytest.approx(0.48815, abs=2e-4)


@pytest.mark.parametrize("code", ["-K 3 -C 6 -L 3", "--gallager 2 4", "--gallager 3 6"])
@pytest.mark.slow
def test_threshold_draws_it(run, tmp_path, code):
    assert "thermodynamic" in run(f"threshold {code} --channel bec --plot curve.png")
    assert (tmp_path / "curve.png").read_bytes().startswith(b"\x89PNG")


def test_a_curve_breaks_off_only_where_no_other_piece_goes_on():
    h = np.linspace(0.2, 1, 161)
    whole = pd.DataFrame({"piece": 0, "channel_entropy": h, "uncertainty": (h - 0.2) / 0.8})
    tail = whole.iloc[120:].assign(piece=1)
    assert loose_ends(pd.concat([whole, tail])).size == 0
    assert loose_ends(pd.concat([whole.iloc[:41], tail])) == pytest.approx(
        np.array([[0.4, 0.25], [0.8, 0.75]])
    )


@pytest.mark.slow
def test_a_curve_that_is_found_in_overlapping_pieces_is_whole():
    assert loose_ends(curve(mn.Ensemble.gallager(2, 4), mn.BinarySymmetric, 32)).size == 0


@pytest.mark.slow
def test_the_curve_of_the_highest_rate_is_followed_down_to_its_least_sigma():
    # It leaves the ferromagnet where 999·exp(−1/2σ²) = 1.
    found = curve(mn.Ensemble.gallager(2, 1000), mn.Gaussian, 16)
    assert found.p.min() == pytest.approx((2 * np.log(999)) ** -0.5, abs=0.005)
