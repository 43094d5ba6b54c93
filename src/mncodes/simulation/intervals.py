"""95% confidence intervals for error rates."""

from scipy.special import betaincinv

_TAIL = 0.025


def mean_interval(count: int, total: float, squares: float) -> tuple[float, float]:
    """Bounds on the mean of a share in [0, 1], from `count` values, their sum and sum of squares.

    Most wrong bits may lie in failures so rare that the sample holds none. So the upper bound
    adds one value of 1, the worst that could have been missed, and the lower bound one of 0. Each
    is a quantile of the mean under random (Dirichlet) weights, which is Gaffke's bound. For
    values that are all 0 or 1 it is Clopper and Pearson's.
    """
    return (
        _quantile_of_mean(_TAIL, count + 1, total, squares),
        _quantile_of_mean(1 - _TAIL, count + 1, total + 1, squares + 1),
    )


def _quantile_of_mean(level: float, count: int, total: float, squares: float) -> float:
    """Of the beta distribution that has the weighted mean's own mean and variance."""
    mean = total / count
    variance = (squares / count - mean**2) / (count + 1)
    if variance <= 0:
        return mean
    strength = mean * (1 - mean) / variance - 1
    return float(betaincinv(mean * strength, (1 - mean) * strength, level))
