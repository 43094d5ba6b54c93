"""What coupling does to the spinodal, and the wave that does it."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble
from mncodes.questions.toolkit.style import BLUE, GREY, NOISE_LABELS, RED


def draw(figure: Figure, coupled_spinodals: pd.DataFrame, coupled_wave: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 3.0)
    limits, wave = figure.subplots(1, 2)
    for (title, rows), colour in zip(by_ensemble(coupled_spinodals), (RED, BLUE), strict=True):
        limits.plot(rows.width, rows.p_s, "o-", color=colour, ms=3, label=f"spinodal, {title}")
    limits.plot(
        rows.width, rows.p_shannon, color="black", lw=0.8, label="Shannon, at the true rate"
    )
    limits.plot(
        rows.width,
        rows.p_shannon_uncoupled,
        color=GREY,
        lw=0.7,
        dashes=(3, 2),
        label="Shannon, at rate $K/C$",
    )
    last = rows.iloc[-1]
    if last.p_s > last.p_shannon_uncoupled:
        limits.annotate(
            f"allowed: this chain's\nrate is only {last.rate:.2f}",
            (last.width, last.p_s),
            (-4, 16),
            textcoords="offset points",
            ha="right",
            size=7,
            arrowprops={"arrowstyle": "-", "lw": 0.5, "relpos": (1, 0)},
        )
    limits.set(xlabel="width of the coupling", ylabel=NOISE_LABELS["bsc"], xticks=rows.width)
    limits.set_title(f"{rows.sections.iloc[0]} sections")
    limits.legend(loc="upper left")

    wrong = coupled_wave.pivot(index="iteration", columns="section", values="bit_error_rate")
    mesh = wave.pcolormesh(
        wrong.columns, wrong.index, wrong, cmap="rocket_r", vmin=0, vmax=0.5, rasterized=True
    )
    figure.colorbar(mesh, label="share of message bits wrong")
    K, C, L, width, p = coupled_wave[["K", "C", "L", "width", "p"]].iloc[0]
    wave.set(
        xlabel="section",
        ylabel="iteration",
        title=f"({K:g},{C:g},{L:g}) of width {width:g}, $p$ = {p:g}",
    )
