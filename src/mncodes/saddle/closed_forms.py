"""What is known exactly for the regular code on the binary symmetric channel."""

import math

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
