"""Slow, plain versions of what the library computes, and values from elsewhere."""

import itertools
from pathlib import Path

import numpy as np

ROOT = Path(__file__).parent.parent
PUBLISHED = ROOT / "results" / "published"

# The constants below were not computed by mncodes. They come from a separate density-evolution
# program, which shares no code with it and is not in this repository. Of them, only the spinodals
# of unbiased (1,2,3), which is the (3,6) Gallager code, can also be found in print: Richardson and
# Urbanke, IEEE Trans. Inf. Theory 47, 599 (2001), give 0.084 and 0.88.

# (K, C, L, bias, channel): (spinodal, thermodynamic), good to about 3e-5.
THRESHOLDS = {
    (2, 3, 2, 0.5, "bsc"): (0.05441, 0.06029),
    (2, 4, 2, 0.5, "bsc"): (0.09563, 0.10993),
    (2, 6, 2, 0.5, "bsc"): (0.14501, 0.17395),
    (2, 10, 2, 0.5, "bsc"): (0.19532, 0.24300),
    (3, 6, 3, 0.5, "bsc"): (None, 0.11002),
    (3, 6, 3, 0.3, "bsc"): (0.05696, 0.13049),
    (3, 6, 3, 0.1, "bsc"): (0.13671, 0.21908),
    (2, 4, 3, 0.5, "bsc"): (0.07017, 0.11002),
    (1, 2, 3, 0.5, "bsc"): (0.08409, 0.09972),
    (1, 3, 2, 0.5, "bsc"): (0.14245, 0.14951),
    (1, 2, 3, 0.5, "awgn"): (0.88091, 0.94869),
    (2, 4, 2, 0.5, "awgn"): (0.89983, 0.97869),
    (1, 2, 3, 0.5, "bec"): (0.42944, 0.48815),
}

# Base, punctured columns, bias and spinodals, good to about 5e-5 (2e-4 in sigma). The AR4JA and
# AR3A bases are those of shubhamchandak94/ProtographLDPC.
AR4JA = [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]]
PROTOGRAPHS = [
    ([[3, 3]], [], 0.5, {"bec": 0.42944, "bsc": 0.08408, "awgn": 0.88089}),
    (AR4JA, [4], 0.5, {"bec": 0.43874, "bsc": 0.09811, "awgn": 0.93060}),
    (
        [[*AR4JA[0], 0, 0], [*AR4JA[1], 3, 1], [*AR4JA[2], 1, 3]],
        [4],
        0.5,
        {"bec": 0.28892, "bsc": 0.05186, "awgn": 0.73273},
    ),
    (
        [[0, 1, 1, 0, 2], [1, 1, 0, 1, 2], [1, 2, 0, 1, 1]],
        [4],
        0.5,
        {"bec": 0.45285, "bsc": 0.10286, "awgn": 0.94258},
    ),
    ([[3, 3, 0], [3, 0, 3]], [0], 0.1, {"bsc": 0.13669}),
]


def random_tree(rng, checks):
    """A parity-check matrix without cycles: each check shares one bit with the earlier ones."""
    rows, bits = [], 1
    for _ in range(checks):
        fresh = int(rng.integers(0, 4))
        rows.append([int(rng.integers(bits)), *range(bits, bits + fresh)])
        bits += fresh
    H = np.zeros((checks, bits), int)
    for row, members in zip(H, rows, strict=True):
        row[members] = 1
    return H


def enumerate_posterior(H, llr, syndrome):
    """Posterior LLRs and ln Z, by summing over every word."""
    words = np.array(list(itertools.product((0, 1), repeat=H.shape[1])))
    words = words[(words @ H.T % 2 == syndrome).all(axis=1)]
    energy = (1 - 2 * words) @ llr / 2

    def log_sum(chosen):
        return np.logaddexp.reduce(energy[chosen], initial=-np.inf)

    posterior = [log_sum(bit == 0) - log_sum(bit == 1) for bit in words.T]
    return np.array(posterior), log_sum(slice(None))


def gf2_rank(matrix):
    basis = {}
    for row in np.asarray(matrix):
        value = int.from_bytes(np.packbits(row).tobytes())
        while value and value.bit_length() in basis:
            value ^= basis[value.bit_length()]
        if value:
            basis[value.bit_length()] = value
    return len(basis)
