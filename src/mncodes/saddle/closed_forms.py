"""What is known exactly for the regular code. Unless stated, the channel flips bits.

p is the flip rate, and `bias` the chance that a message bit is 1. The field of a bit that is 1 with
chance q is F = ½·ln((1 − q)/q), half of `prior_llr(q)`. Free energies are −ln Z / N.
"""

import math

import numpy as np

from mncodes.channels import prior_llr


def ferromagnetic_free_energy(K: int, C: int, p: float, bias: float = 0.5) -> float:
    """Eq. 6 at Eq. 8: −F_s·⟨ξ⟩ − (C/K)·F_τ·⟨ζ⟩, where a bit's mean is 1 − 2q."""
    return -sum(share * (1 - 2 * q) * prior_llr(q) / 2 for share, q in ((1, bias), (C / K, p)))


def paramagnetic_free_energy(K: int, C: int, p: float) -> float:
    """Eq. 6 at Eq. 9, for unbiased messages: −ln 2 − (C/K)·ln cosh F_τ."""
    return -math.log(2) - C / K * math.log(math.cosh(prior_llr(p) / 2))


def paramagnetic_instability(C: int, L: int) -> float:
    """p₂, the flip rate below which the paramagnet is unstable, for K = 2 and unbiased messages.

    An iteration multiplies a small ⟨x²⟩ by (C − 1)(1 − 2p)^{2L}, which is 1 there.
    """
    return (1 - (C - 1) ** (-1 / (2 * L))) / 2


def erasure_spinodal(K: int, C: int, L: int) -> float | None:
    """The spinodal on the erasure channel, for unbiased messages, where a message is one number.

    If x and y are the chances that a message bit and a noise bit send an erasure, then
    x = x̂^{C−1} and y = ε·ŷ^{L−1}, with x̂ = 1 − (1−x)^{K−1}(1−y)^L and ŷ = 1 − (1−x)^K(1−y)^{L−1}.
    Each x̂ is a fixed point at one ε; decoding succeeds below the least of them. None if there is
    a fixed point even without noise, so that decoding never succeeds.
    """
    # x̂, in steps of 5e-6. The ends, where the formulas are 0/0, are left out.
    to_message = np.linspace(0, 1, 200_001)[1:-1]
    x = to_message ** (C - 1)
    y = 1 - ((1 - to_message) / (1 - x) ** (K - 1)) ** (1 / L)
    if y.min() <= 0:
        return None
    to_noise = 1 - (1 - x) ** K * (1 - y) ** (L - 1)
    return float((y / to_noise ** (L - 1)).min())
