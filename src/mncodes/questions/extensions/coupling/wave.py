"""The decoding wave: each section's share of wrong message bits as a real code is decoded."""

from itertools import islice

import numpy as np

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.ensemble import Ensemble
from mncodes.ensemble.spelling import chain_of
from mncodes.questions.toolkit.cases import Rows
from mncodes.tap.trial import Trial

_SNAPSHOTS = 30


def measure(seed: int, codes: list[dict], max_iterations: int) -> Rows:
    chain, N, p = chain_of(codes[0]), codes[0]["N"], codes[0]["flip_rates"][0]
    trial = Trial.draw(Ensemble.coupled(**chain), N, stream(seed, "wave", N))
    history = []
    for aligned in islice(trial.trajectory(BinarySymmetric(p)), max_iterations):
        # A bit without an opinion is wrong half the time.
        history.append((1 - np.sign(aligned).reshape(chain["sections"], -1).mean(axis=1)) / 2)
        if not history[-1].any():
            break
    for step in np.unique(np.linspace(0, len(history) - 1, _SNAPSHOTS).round().astype(int)):
        for section, wrong in enumerate(history[step], 1):
            yield chain | {
                "p": p,
                "iteration": step + 1,
                "section": section,
                "bit_error_rate": round(wrong, 5),
            }
