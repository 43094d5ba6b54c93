"""Claims about the agreement of the methods."""

import pandas as pd

from mncodes.basics.scoring import is_decoded
from mncodes.questions.toolkit.cases import Case
from mncodes.questions.toolkit.verdict import Finding, claim, from_grid, worst
from mncodes.saddle.closed_forms import paramagnetic_instability


@claim(
    "TAP, the numerical saddle point and real decoding agree.",
    where="after Eq. 9, on the methods",
    kind="result",
    measure="largest distance in overlap from the grid solver; for finite codes, away from p₂ and "
    "where the mirror is sure",
    expected=0,
    tolerance=0.03,
    evidence="curves",
)
def overlaps_agree(table: pd.DataFrame) -> Finding:
    distances = from_grid(table, ["p", "start"], "overlap").reset_index()
    # The paper speaks of infinite length, and a finite code rounds off a continuous transition.
    p_2 = paramagnetic_instability(distances.C, distances.L)
    clear = distances[(distances.K != 2) | ((distances.p - p_2).abs() > 0.01)]
    # Short of decoding, a doubtful reserved bit picks the mirror, so the sign is a gamble.
    grid = table[table.method == "grid"].set_index([*Case._fields, "p", "start"]).overlap
    decoded = is_decoded(clear.join(grid, on=list(grid.index.names)).overlap)
    real = clear[(clear.start == "blind") & ((clear.K % 2 == 1) | decoded)]
    found = [worst(distances.monte_carlo), worst(clear.tap), worst(real.decoding)]
    return Finding(
        max(found),
        "In overlap, Monte Carlo is within {:.3f} of the grid solver, TAP within {:.3f}, and "
        "real decoding within {:.3f} where the mirror is sure.".format(*found)
        + f" Near p₂ our finite length moves TAP by up to {worst(distances.tap):.2f}.",
    )


@claim(
    "TAP and the saddle point agree on the free energy along p.",
    where="after Eq. 9, on the methods",
    kind="ours",
    measure="largest distance from the grid solver",
    expected=0,
    tolerance=0.01,
    evidence="curves",
)
def free_energies_agree(table: pd.DataFrame) -> Finding:
    distances = from_grid(table, ["p", "start"], "free_energy")
    tap, monte_carlo = worst(distances.tap), worst(distances.monte_carlo)
    return Finding(
        max(tap, monte_carlo), f"TAP is within {tap:.4f}, Monte Carlo within {monte_carlo:.4f}."
    )
