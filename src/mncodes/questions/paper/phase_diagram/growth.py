"""The ferromagnet's leading eigenvalue, beside that of a code which is known to have a p₁."""

import numpy as np

from mncodes.channels import BinarySymmetric
from mncodes.ensemble import Ensemble
from mncodes.questions.toolkit.cases import Rows
from mncodes.saddle.stability import leading_eigenvalue

_CODES = {
    "paper": Ensemble.regular(2, 4, 2),
    "control": Ensemble.gallager({2: 1 / 4, 4: 3 / 4}, 6, by_edges=True),
}


def measure() -> Rows:
    for role, ensemble in _CODES.items():
        for p in np.arange(1, 100) / 200:
            yield {"role": role, "p": p, "growth": leading_eigenvalue(ensemble, BinarySymmetric(p))}
