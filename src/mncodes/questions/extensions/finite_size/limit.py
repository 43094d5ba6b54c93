"""The transition extrapolated to infinite length, beside the saddle point's spinodal."""

import numpy as np
import pandas as pd

from mncodes.questions.toolkit.cases import Rows

SHIFT_EXPONENT = 2 / 3
"""Noise of size N^(−1/2) carries the decoder over a fold from a distance of N^(−2/3)."""

_SHORTEST = 1000


def measure(finite_size_fits: pd.DataFrame) -> Rows:
    fits = finite_size_fits.tail(max(3, (finite_size_fits.N >= _SHORTEST).sum()))
    shift = fits.N**-SHIFT_EXPONENT
    (limit, slope, correction), stderr, chi_square = _fit(fits, shift, 1 / fits.N)
    (plain_limit, _), plain_stderr, plain_chi_square = _fit(fits, shift)
    (power, log_width), width_covariance = np.polyfit(
        np.log(fits.N), np.log(fits.width), 1, w=fits.width / fits.width_stderr, cov="unscaled"
    )
    yield {
        "shortest_N": fits.N.min(),
        "p": limit,
        "p_stderr": stderr,
        "p_s": fits.p_s.iloc[0],
        "shift_amplitude": -slope,
        "shift_exponent": SHIFT_EXPONENT,
        "reduced_chi_square": chi_square,
        "width_amplitude": np.exp(log_width),
        "width_exponent": -power,
        "width_exponent_stderr": np.sqrt(width_covariance[0, 0]),
        "correction_amplitude": correction,
        "p_one_term": plain_limit,
        "p_one_term_stderr": plain_stderr,
        "one_term_chi_square": plain_chi_square,
    }


def _fit(fits: pd.DataFrame, *terms: pd.Series) -> tuple[np.ndarray, float, float]:
    """The constant and each term's factor, the constant's error, and the reduced χ²."""
    errors = fits.midpoint_stderr.to_numpy()
    scaled = np.column_stack([np.ones(len(fits)), *terms]) / errors[:, None]
    inverse, midpoints = np.linalg.pinv(scaled), fits.midpoint.to_numpy() / errors
    factors = inverse @ midpoints
    chi_square = ((scaled @ factors - midpoints) ** 2).sum() / max(len(fits) - factors.size, 1)
    return factors, float(np.linalg.norm(inverse[0])), chi_square
