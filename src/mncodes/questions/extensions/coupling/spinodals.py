"""The spinodal of a coupled chain against the width of its coupling."""

from mncodes.channels import BinarySymmetric, shannon_limit
from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.transitions.by_grid import grid_estimate

CASES = [Case(3, 6, 3), Case(2, 4, 2)]


def measure(sections: int, widths: list[int], grid_size: int) -> Rows:
    for case in CASES:
        for width in widths:
            yield chain_limits(case, sections, width, grid_size)


def chain_limits(case: Case, sections: int, width: int, grid_size: int) -> dict:
    ensemble = Ensemble.coupled(case.K, case.C, case.L, sections, width)
    sizes = (grid_size // 2, grid_size)
    spinodal = grid_estimate(ensemble, BinarySymmetric, "spinodal", sizes, resolution=1e-4)
    return case.row(
        sections=sections,
        width=width,
        rate=ensemble.rate,
        p_s=spinodal.p,
        p_shannon=shannon_limit(BinarySymmetric, ensemble.rate),
        p_shannon_uncoupled=shannon_limit(BinarySymmetric, case.ensemble.rate),
        capped=spinodal.capped,
    )
