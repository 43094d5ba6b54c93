"""One design, and how near it comes."""

import json
import math

from mncodes.basics.notes import joined
from mncodes.channels import Gaussian, shannon_limit
from mncodes.designer.search import design
from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.by_grid import grid_transition

AR4JA = Ensemble.protograph([[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], punctured=[4])


def measure(seed: int, steps: int, channel: str, rate: float) -> Rows:
    found = design(rate, channel, seed=seed, steps=steps, threads=1)
    is_gaussian = channel == "awgn"
    rival = is_gaussian and rate == AR4JA.rate
    yield {
        "channel": channel,
        "rate": rate,
        "p_s": found.spinodal,
        "p_shannon": found.shannon,
        "efficiency": found.efficiency,
        "gap_db": _gap(found.spinodal, rate) if is_gaussian else None,
        "ar4ja_gap_db": _gap(grid_transition(AR4JA, Gaussian, "spinodal"), rate) if rival else None,
        "p_stability": found.stability,
        "p_practical": found.practical_noise,
        "iterations": found.iterations,
        "ones_a_bit": round(sum(link.share for link in found.ensemble.links), 2),
        "entry": json.dumps(found.entry),
        "redundancy": found.redundancy,
        "plain": found.plain,
        "plain_p_s": found.plain_spinodal,
        "pays_from": found.pays_from(threads=1),
        "notes": joined(found.notes),
    }


def _gap(sigma: float | None, rate: float) -> float | None:
    return sigma and 20 * math.log10(shannon_limit(Gaussian, rate) / sigma)
