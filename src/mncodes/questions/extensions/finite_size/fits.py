"""The midpoint and width of the transition at each length."""

import numpy as np
import pandas as pd
from scipy.optimize import minimize
from scipy.stats import norm

from mncodes.channels import BinarySymmetric
from mncodes.questions.extensions.finite_size.measure import CASE
from mncodes.questions.toolkit.cases import Rows
from mncodes.transitions.by_grid import grid_transition


def measure(finite_size: pd.DataFrame) -> Rows:
    spinodal = grid_transition(CASE.ensemble, BinarySymmetric, "spinodal")
    for N, rows in finite_size[finite_size.region == "transition"].groupby("N"):
        yield {"N": N, "p_s": spinodal} | fit_probit(
            rows.p.to_numpy(), rows.stuck.to_numpy(), rows.frames.to_numpy()
        )


def fit_probit(p: np.ndarray, stuck: np.ndarray, frames: np.ndarray) -> dict[str, float]:
    """The likeliest P(stuck) = Φ((p − midpoint)/width), with errors from Fisher's information."""
    centre, scale = p.mean(), p.std()

    def surprise(guess: np.ndarray) -> float:
        z = ((p - centre) / scale - guess[0]) / np.exp(guess[1])
        return -(stuck @ norm.logcdf(z) + (frames - stuck) @ norm.logsf(z))

    shift, log_width = minimize(surprise, [0, 0], method="Nelder-Mead", tol=1e-9).x
    midpoint, width = centre + scale * shift, scale * np.exp(log_width)
    z = (p - midpoint) / width
    weights = frames * np.exp(2 * norm.logpdf(z) - norm.logcdf(z) - norm.logsf(z))
    slopes = np.stack([np.ones_like(z), z]) / width
    errors = np.sqrt(np.diag(np.linalg.pinv(slopes * weights @ slopes.T)))
    return {
        "midpoint": midpoint,
        "midpoint_stderr": errors[0],
        "width": width,
        "width_stderr": errors[1],
    }
