import math
from statistics import NormalDist

import pytest

from mncodes.channels import Gaussian
from mncodes.finite_length.exact_bounds import least_error_rate


@pytest.mark.parametrize(("n", "sigma"), [(100, 3.0), (1000, 10.0), (10_000, 30.0)])
def test_the_bound_for_one_message_bit_is_the_repetition_codes_error_rate(n, sigma):
    repetition = NormalDist().cdf(-math.sqrt(n) / sigma)
    assert least_error_rate(Gaussian(sigma), n, 1) == pytest.approx(repetition, rel=2e-3)
