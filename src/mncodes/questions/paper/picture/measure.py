"""A drawing, sent with (2,4,2), and the receiver's guess as it iterates."""

from itertools import islice

import numpy as np
from numpy.typing import NDArray

from mncodes.basics.seeding import stream
from mncodes.channels import BinarySymmetric
from mncodes.codes.algebra.matrix import multiply
from mncodes.codes.drawing.construction import draw_code
from mncodes.codes.transmission import observe
from mncodes.questions.toolkit.cases import Case, Rows
from mncodes.tap.decoder import Decoder
from mncodes.tap.starts import nudge

CASE, FLIP_RATE, SIDE = Case(2, 4, 2), 0.088, 100

_MOMENTS = [0, 0.12, 0.5, 0.88, 1]
"""Of the snapshots, as shares of the whole run."""


def drawing() -> NDArray[np.uint8]:
    """Yin and yang: half black, so that the message is unbiased."""
    y, x = np.mgrid[1 : -1 : SIDE * 1j, -1 : 1 : SIDE * 1j]
    upper, lower = np.hypot(x, y - 0.42), np.hypot(x, y + 0.42)
    black = ((x > 0) | (lower < 0.42)) & (upper > 0.42)
    black ^= np.minimum(upper, lower) < 0.13
    return np.where(np.hypot(x, y) < 0.84, black, x < 0).astype(np.uint8)


def measure(seed: int) -> Rows:
    rng, image = stream(seed, "picture"), drawing()
    # One bit more, which is reserved to tell the picture from its negative.
    code = draw_code(CASE.ensemble, image.size + 1, rng)
    llr = BinarySymmetric(FLIP_RATE).transmit(code.encode(image.ravel()), rng, fixed_weight=True)
    observed = observe(code, llr, bias=0.5)
    start, guesses = observed.prior + nudge(observed.prior.size, rng), []
    beliefs = Decoder(code.H, threads=1).trajectory(observed.prior, observed.syndrome, start=start)
    for belief in islice(beliefs, 1000):
        guesses.append((belief < 0).view(np.uint8))
        if np.array_equal(multiply(code.H, guesses[-1]), observed.syndrome):
            break
    for snapshot, moment in enumerate(_MOMENTS):
        step = round(moment * (len(guesses) - 1))
        guess = (guesses[step][1 : image.size + 1] ^ guesses[-1][0]).reshape(image.shape)
        yield CASE.row(N=image.size, p=FLIP_RATE, snapshot=snapshot, iteration=step + 1) | {
            "wrong": np.mean(guess != image),
            "pixels": "/".join("".join(".#"[bit] for bit in line) for line in guess),
        }
