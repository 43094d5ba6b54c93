"""Regular, irregular and coupled codes on the axes of Fig. 1b, each at its true rate."""

import pandas as pd
from matplotlib.figure import Figure
from scipy.interpolate import pchip_interpolate

from mncodes.channels import binary_entropy
from mncodes.questions.toolkit.markers import draw_capacity
from mncodes.questions.toolkit.panels import PAGE_WIDTH
from mncodes.questions.toolkit.style import BLUE, GREEN, PURPLE, RED

_STYLES = [("s", GREEN), ("^", RED), ("v", PURPLE)]


def draw(
    figure: Figure,
    shannon: pd.DataFrame,
    phase_diagram: pd.DataFrame,
    irregular_decoding: pd.DataFrame,
    coupled_limits: pd.DataFrame,
    coupled_decoding: pd.DataFrame,
) -> None:
    figure.set_size_inches(PAGE_WIDTH, 3.3)
    whole, detail = figure.subplots(1, 2)
    draw_capacity(whole, shannon)
    regular = phase_diagram.sort_values("rate")
    whole.plot(regular.p_s, regular.rate, "D-", c=BLUE, ms=3, lw=0.6, label="regular, $K = L = 2$")

    irregular = irregular_decoding[irregular_decoding.ensemble == "irregular"]
    first = irregular.iloc[0]
    codes = [
        ("irregular", first.rate, first.p_s, irregular.p[irregular.frame_error_rate <= 0.1].max())
    ]
    for row in coupled_limits.itertuples():
        own = coupled_decoding.merge(
            coupled_limits.loc[[row.Index], ["K", "C", "L", "sections", "width"]]
        )
        exact = (own.bit_errors == 0).groupby(own.p).sum() / own.trial.nunique()
        codes.append(
            (
                f"coupled ({row.K},{row.C},{row.L})",
                row.rate,
                row.p_s,
                exact.index[exact >= 0.9].max(),
            )
        )

    # The codes lie too close together for one plane, so each gets a line of its own.
    for line, (name, rate, p_s, real) in enumerate(codes):
        marker, colour = _STYLES[line % len(_STYLES)]
        whole.plot(p_s, rate, marker, color=colour, mfc="none", mew=0.8, label=name)
        plain = pchip_interpolate(regular.rate, regular.p_s, rate)
        plain, real, best = (rate / (1 - binary_entropy(p)) for p in (plain, real, p_s))
        detail.plot(plain, line, "D", color=BLUE, ms=3, label="$K = L = 2$ at this rate")
        detail.plot(real, line, "k+", ms=6, mew=0.7, label="real code: 9 in 10 exact")
        detail.plot(best, line, "o", color="black", mfc="none", mew=0.7, label="spinodal")
    whole.set_ylabel("rate $R$")
    whole.legend(loc="upper right", title="spinodals")
    detail.set_yticks(range(len(codes)), [f"{name}\nrate {rate:.2f}" for name, rate, *_ in codes])
    detail.set(xlabel="share of the capacity used", ylim=(len(codes) + 0.4, -0.5), xlim=(0.8, 1))
    detail.grid(axis="y", lw=0.4)
    detail.legend(*(part[:3] for part in detail.get_legend_handles_labels()), loc="lower left")
