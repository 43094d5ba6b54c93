"""A 95% confidence interval for an ensemble's mean error rate, from a few of its codes.

Frames that share a code are not independent: a poor code loses more of them all. They then tell as
much as fewer independent frames would, and the interval is the usual one for that smaller number.
"""

from collections.abc import Sequence

import numpy as np
from scipy.special import ndtri, stdtrit

from mncodes.simulation.intervals import mean_interval


def interval_over_codes(errors_by_code: Sequence[int], frames: int) -> tuple[float, float]:
    """Bounds on the mean frame error rate. Two or more codes had equal shares of the `frames`."""
    codes, errors = len(errors_by_code), sum(errors_by_code)
    # The variance of the total of the errors: if all codes were alike, and as their scatter shows.
    if_alike = errors * (1 - errors / frames)
    seen = codes * float(np.var(errors_by_code, ddof=1))
    if seen:
        # Few codes show their scatter only roughly, so Student's quantile replaces the normal one.
        seen *= float(stdtrit(_degrees_of_freedom(errors_by_code), 0.975) / ndtri(0.975)) ** 2
    worth_of_a_frame = if_alike / seen if seen > if_alike else 1.0
    independent_errors = worth_of_a_frame * errors
    # Its arguments are the number of values, their sum, and the sum of their squares. A frame
    # counts 0 or 1, so the two sums are equal.
    return mean_interval(worth_of_a_frame * frames, independent_errors, independent_errors)  # type: ignore[arg-type]


def _degrees_of_freedom(values: Sequence[int]) -> float:
    """Those of the values' variance: one less than their number, or fewer if outliers rule it.

    A variance with ν degrees of freedom has itself the relative variance 2/ν.
    """
    squares = (np.array(values) - np.mean(values)) ** 2
    excess_kurtosis = max(float(np.mean(squares**2) / np.mean(squares) ** 2) - 3, 0)
    return 2 / (2 / (len(values) - 1) + excess_kurtosis / len(values))
