"""Exact entropies over the replica prediction."""

import pandas as pd
import seaborn as sns
from matplotlib.figure import Figure

from mncodes.channels import channel_named, shannon_limit
from mncodes.questions.toolkit.panels import PAGE_WIDTH, by_ensemble
from mncodes.questions.toolkit.style import GREY, NOISE_LABELS, RED


def draw(figure: Figure, exact_decoding: pd.DataFrame) -> None:
    figure.set_size_inches(PAGE_WIDTH, 4.4)
    ensembles = list(by_ensemble(exact_decoding))
    columns = figure.subplots(2, len(ensembles), sharey="row").T
    for (erasures, flips), (title, rows) in zip(columns, ensembles, strict=True):
        for axes, channel in ((erasures, "bec"), (flips, "bsc")):
            own = rows[rows.channel == channel]
            longest = own[own.N.max() == own.N]
            axes.plot(longest.p, longest.entropy_replica, "k", zorder=3, label="replica, $N = ∞$")
            limit = shannon_limit(channel_named(channel), own.K.iloc[0] / own.C.iloc[0])
            axes.axvline(limit, color=GREY, lw=0.6, dashes=(3, 2), label="Shannon's limit")
            axes.set_xlabel(NOISE_LABELS[channel])
        ranks, lengths = rows[rows.channel == "bec"], rows[rows.channel == "bsc"].groupby("N")
        label = f"by rank, $N$ = {ranks.N.iloc[0]:,}"
        erasures.errorbar(
            ranks.p, ranks.entropy, ranks.entropy_stderr, fmt="o", c=RED, mfc="none", label=label
        )
        erasures.set_title(title)
        for (N, own), colour in zip(lengths, sns.color_palette("crest", len(lengths)), strict=True):
            flips.plot(own.p, own.entropy, color=colour, lw=0.8, label=f"$N$ = {N}")
            band = (own.entropy - own.entropy_stderr, own.entropy + own.entropy_stderr)
            flips.fill_between(own.p, *band, color=colour, alpha=0.25, lw=0)
    for axes in columns[0]:
        axes.set_ylabel("entropy, bits a message bit")
    columns[0, 0].legend(loc="upper left", frameon=True, edgecolor="none", framealpha=1)
    handles, labels = columns[0, 1].get_legend_handles_labels()
    columns[0, 1].legend(handles[2:], labels[2:], loc="upper left")
