"""Error rates at each length, their collapse, and the extrapolation to infinite length."""

from typing import Any

import numpy as np
import pandas as pd
import seaborn as sns
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy.special import ndtr

from mncodes.questions.toolkit.markers import draw_rates
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import BLUE, GREY, NOISE_LABELS


def draw(
    figure: Figure,
    finite_size: pd.DataFrame,
    finite_size_fits: pd.DataFrame,
    finite_size_limit: pd.DataFrame,
) -> None:
    figure.set_size_inches(PAGE_WIDTH, 5.6)
    (frames, bits), (collapse, extrapolation) = figure.subplots(2, 2)
    limit, lengths = finite_size_limit.iloc[0], finite_size.groupby("N")
    for (N, rows), colour in zip(lengths, sns.color_palette("viridis", len(lengths)), strict=True):
        draw_rates(frames, rows, "frame_error_rate", colour, f"{N:,}", with_bounds=False)
        draw_rates(bits, rows, "bit_error_rate", colour, with_bounds=False)
        window = rows[rows.region == "transition"]
        distance = window.p - _midpoint(limit, N**-limit.shift_exponent)
        width = limit.width_amplitude * N**-limit.width_exponent
        collapse.plot(distance / width, window.stuck / window.frames, "o", color=colour, ms=3)
    for axes, name in ((frames, "frame"), (bits, "bit")):
        axes.axvline(limit.p_s, color=GREY, lw=0.6, dashes=(3, 2))
        axes.set(xlabel=NOISE_LABELS["bsc"], ylabel=f"{name} error rate", yscale="log")
    bits.set_ylim(bottom=finite_size.bit_error_rate[finite_size.bit_errors > 0].min() / 3)
    frames.legend(title="$N$", loc="lower right")
    z = np.linspace(-3.5, 3.5, 100)
    collapse.plot(z, ndtr(z), color="black", lw=0.7, zorder=0, label="normal distribution")
    collapse.set(xlabel="($p$ − fitted midpoint) / fitted width", ylabel="share of frames stuck")
    collapse.legend(
        title=f"width {limit.width_amplitude:.2f} $N^{{-{limit.width_exponent:.2f}}}$",
        loc="upper left",
    )
    _draw_extrapolation(
        extrapolation, finite_size_fits[limit.shortest_N <= finite_size_fits.N], limit
    )


def _midpoint(limit: pd.Series, x: Any) -> Any:
    """At x = N^(−2/3)."""
    one_over_N = x ** (1 / limit.shift_exponent)
    return limit.p - limit.shift_amplitude * x + limit.correction_amplitude * one_over_N


def _draw_extrapolation(axes: Axes, fits: pd.DataFrame, limit: pd.Series) -> None:
    x = fits.N**-limit.shift_exponent
    ends = np.linspace(0, 1.05 * x.max())
    axes.axhline(
        limit.p_s, color=GREY, lw=0.6, dashes=(3, 2), label=f"saddle point: {limit.p_s:.5f}"
    )
    label = f"fit, with a term in $1/N$: {limit.p:.5f} ± {limit.p_stderr:.5f}"
    axes.plot(ends, _midpoint(limit, ends), color="black", lw=0.7, label=label)
    axes.errorbar(x, fits.midpoint, fits.midpoint_stderr, fmt="o", color=BLUE, ms=3, lw=0.7)
    axes.set(xlim=(0, ends[-1]), xlabel="$N^{-2/3}$", ylabel="midpoint of the transition")
    axes.legend(loc="lower left")
