"""The paper's points, the designs and their real codes, on the axes of Fig. 1b."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.channels import binary_entropy
from mncodes.questions.toolkit.markers import draw_capacity
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import BLUE, RED


def draw(
    figure: Figure,
    designs: pd.DataFrame,
    design_decoding: pd.DataFrame,
    phase_diagram: pd.DataFrame,
    shannon: pd.DataFrame,
) -> None:
    figure.set_size_inches(PAGE_WIDTH, 3.1)
    plane, shares = figure.subplots(1, 2)
    draw_capacity(plane, shannon)
    real = design_decoding[design_decoding.passed].groupby("rate", as_index=False).p.max()
    flips = designs[designs.channel == "bsc"].sort_values("rate")
    for p, rate, marker, colour, size, label in (
        (phase_diagram.p_s, phase_diagram.rate, "D", BLUE, 3.5, "the paper's codes, $K = L = 2$"),
        (flips.p_s, flips.rate, "o", RED, 5.5, "designs, at infinite length"),
        (
            real.p,
            real.rate,
            "+",
            "black",
            4.5,
            f"their real codes, $N$ = {design_decoding.N.iloc[0]:,}",
        ),
    ):
        style = {"marker": marker, "color": colour, "ms": size, "mfc": "none", "mew": 0.8}
        plane.plot(p, rate, ls="none", label=label, **style)
        shares.plot(rate, 100 * rate / (1 - binary_entropy(p)), lw=0.5, **style)
    plane.set_ylabel("rate $R$")
    plane.legend(loc="upper right")
    shares.axhline(100, color="black", lw=0.8)
    shares.set(xlabel="rate $R$", ylabel="share of the capacity, %")
