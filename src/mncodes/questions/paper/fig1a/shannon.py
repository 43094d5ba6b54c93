"""Each channel's capacity, for comparison only."""

import numpy as np

from mncodes.channels import CHANNELS
from mncodes.questions.toolkit.cases import Rows

_LARGEST_SIGMA = 4.0


def measure() -> Rows:
    for name, kind in CHANNELS.items():
        for p in np.linspace(0, min(kind.ceiling, _LARGEST_SIGMA), 251):
            yield {"channel": name, "p": p, "capacity": kind(p).capacity}
