"""A design for one length, and what its search measured."""

import json

from mncodes.basics.notes import joined
from mncodes.channels import ebn0_of
from mncodes.designer.search import design
from mncodes.questions.extensions.designs import EQUAL_LENGTH
from mncodes.questions.toolkit.cases import Rows


def measure(seed: int, steps: int, N: int) -> Rows:
    channel, rate = EQUAL_LENGTH
    found = design(rate, channel, N=N, seed=seed, steps=steps, threads=1)
    yield {
        "channel": channel,
        "rate": rate,
        "N": N,
        "p": found.noise,
        "ebn0_db": ebn0_of(found.noise, rate),
        "frames": found.frames,
        "frame_errors": found.frame_errors,
        "best_ebn0_db": ebn0_of(found.best_noise, rate),
        "p_s": found.spinodal,
        "entry": json.dumps(found.entry),
        "notes": joined(found.notes),
    }
