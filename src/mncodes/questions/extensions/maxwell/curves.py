"""One ensemble's curve of fixed points, beside its transitions as found without it."""

from functools import partial

from mncodes.channels import BinarySymmetric
from mncodes.designer.search import design
from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.by_grid import grid_transition
from mncodes.transitions.fixed_points import curve_of

_REGULAR = {"K3-C6-L3": Ensemble.regular(3, 6, 3), "K2-C4-L2": Ensemble.regular(2, 4, 2)}


def measure(seed: int, size: int, steps: int, name: str) -> Rows:
    ensemble = _REGULAR.get(name) or design(1 / 2, seed=seed, steps=steps, threads=1).ensemble
    described: dict = {"ensemble": name, "channel": "bsc", "rate": round(ensemble.rate, 6)}
    transition = partial(
        grid_transition, ensemble, BinarySymmetric, size=size // 2, resolution=2e-5
    )
    described |= {"p_s": transition("spinodal"), "p_c": transition("thermodynamic")}
    return (described | point for point in curve_of(ensemble, BinarySymmetric, size))
