"""The landmarks of an inset."""

from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.branches import landmarks


def measure(K: int, L: int, inset: dict) -> Rows:
    code, erased = {"K": K, "C": inset["C"], "L": L}, inset["perturbation"]
    for mark, p in landmarks(Ensemble.regular(**code), erased, inset["grid_size"]).items():
        yield code | {"mark": mark, "p": p, "perturbation": erased if mark == "p_1" else None}
