"""What is known exactly for the regular code. Unless stated, the channel flips bits."""

import math

import numpy as np

from mncodes.channels import prior_llr


def ferromagnetic_free_energy(K: int, C: int, p: float, bias: float = 0.5) -> float:
    """Eq. 6 at Eq. 8."""
    return -sum(share * (1 - 2 * q) * prior_llr(q) / 2 for share, q in ((1, bias), (C / K, p)))


def paramagnetic_free_energy(K: int, C: int, p: float) -> float:
    """Eq. 6 at Eq. 9, for unbiased messages."""
    return -math.log(2) - C / K * math.log(math.cosh(prior_llr(p) / 2))


def paramagnetic_instability(C: int, L: int) -> float:
    """p₂ for K = 2 and unbiased messages, where (C − 1)(1 − 2p)^{2L} = 1."""
    return (1 - (C - 1) ** (-1 / (2 * L))) / 2


def erasure_spinodal(K: int, C: int, L: int) -> float | None:
    """The spinodal on the erasure channel, for unbiased messages, where a message is one number.

    If x and y are the chances that a message bit and a noise bit send an erasure, then
    x = x̂^{C−1} and y = ε·ŷ^{L−1}, with x̂ = 1 − (1−x)^{K−1}(1−y)^L and ŷ = 1 − (1−x)^K(1−y)^{L−1}.
    Each x̂ is a fixed point at one ε; decoding succeeds below the least of them.
    """
    to_message = np.linspace(0, 1, 200_001)[1:-1]
    x = to_message ** (C - 1)
    y = 1 - ((1 - to_message) / (1 - x) ** (K - 1)) ** (1 / L)
    if y.min() <= 0:
        return None
    return float((y / (1 - (1 - x) ** K * (1 - y) ** (L - 1)) ** (L - 1)).min())
