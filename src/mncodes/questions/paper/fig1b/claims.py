"""Claims about the points of Fig. 1b."""

import pandas as pd

from mncodes.channels import binary_entropy
from mncodes.questions.toolkit.verdict import Finding, claim, complete, from_grid, worst


@claim(
    "TAP and the saddle point agree on the spinodal of Fig. 1b.",
    where="Fig. 1b",
    kind="result",
    measure="largest distance in p from the grid solver",
    expected=0,
    tolerance=0.002,
    evidence="fig1b",
)
def spinodals_agree(table: pd.DataFrame) -> Finding:
    # The stability limit is one formula for all methods, and so no evidence that they agree.
    own = table.p.mask(table.p == table.p_stability, table.p_measured)
    distances = from_grid(table.assign(p=own), [], "p")
    tap, monte_carlo = worst(distances.tap), worst(distances.monte_carlo)
    return Finding(
        max(tap, monte_carlo), f"TAP is within {tap:.4f}, Monte Carlo within {monte_carlo:.4f}."
    )


@claim(
    'K = L = 2 is "close to optimal", at the spinodals that Fig. 1b plots.',
    where="Fig. 1b, the conclusion",
    kind="result",
    measure="least share of the capacity that it uses at its spinodal; the paper gives no number, "
    "and we ask for nine tenths",
    expected=1,
    tolerance=0.1,
    evidence="fig1b",
    narrower="It is close from rate 1/2 up.",
)
def below_shannon(table: pd.DataFrame) -> Finding:
    grid = table[table.method == "grid"].sort_values("rate")
    used = complete(grid.rate / (1 - binary_entropy(complete(grid.p))))
    text = (
        f"It uses {used[-1]:.0%} of the capacity at rate {grid.rate.max():.2f}, and "
        f"{used[0]:.0%} at rate {grid.rate.min():.2f}."
    )
    return Finding(used.min(), text, min(used[grid.rate >= 0.5], default=None))
