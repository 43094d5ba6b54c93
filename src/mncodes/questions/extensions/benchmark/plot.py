"""The decoder's cost an edge against the length of the code."""

import pandas as pd
from matplotlib.figure import Figure

from mncodes.questions.toolkit.style import AMBER, BLUE, GREY, RED


def draw(figure: Figure, benchmark_scaling: pd.DataFrame) -> None:
    axes = figure.subplots()
    for column, label, style, colour in (
        ("ldpc", "ldpc package", "s-", AMBER),
        ("single", "one frame", "o-", BLUE),
        ("batch", "a batch", "o-", RED),
        ("memory_bound", "memory traffic alone", "--", GREY),
    ):
        axes.loglog(
            benchmark_scaling.N, benchmark_scaling[column], style, color=colour, label=label
        )
    axes.set(xlabel="message length $N$ of a (2,4,2) code", ylabel="ns an edge an iteration")
    axes.yaxis.set_major_formatter("{x:g}")
    axes.legend(loc="center left", bbox_to_anchor=(0, 0.62))
