"""Every branch's free energy, as its distance from the ferromagnet's."""

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from mncodes.questions.toolkit.inset import STATUS_STYLES, draw_branch
from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble
from mncodes.questions.toolkit.style import BLUE, NOISE_LABELS, RED

_COLOURS = {"ferromagnetic": RED, "paramagnetic": BLUE, "suboptimal": "black"}


def draw(figure: Figure, entropy: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 2.9)
    ensembles = list(by_ensemble(entropy))
    panels = figure.subplots(1, len(ensembles), squeeze=False, sharey=True)[0]
    for axes, (title, table) in zip(panels, ensembles, strict=True):
        crossing = table[(table.branch == "ferromagnetic") & (table.status == "dominant")].p.max()
        for name, branch in table.groupby("branch"):
            draw_branch(axes, branch, -branch.entropy, _COLOURS[name])
        axes.set(title=title, xlim=(0.8 * crossing, 1.2 * crossing), xlabel=NOISE_LABELS["bsc"])
        axes.locator_params(axis="x", nbins=5)
        reach = table.entropy[table.p.between(*axes.get_xlim())].abs().max()
        axes.set_ylim(-1.15 * reach - 1e-3, 1.15 * reach + 1e-3)
    panels[0].set_ylabel("free energy above the ferromagnet's\n= − entropy, bits a message bit")
    handles = [Line2D([], [], color=colour, lw=2, label=name) for name, colour in _COLOURS.items()]
    handles += [
        Line2D([], [], color="0.55", label=s, **style) for s, style in STATUS_STYLES.items()
    ]
    figure.legend(handles=handles, loc="outside lower center", ncols=6)
