"""Claims about the two exact solutions."""

import pandas as pd

from mncodes.questions.toolkit.verdict import Finding, claim, worst


@claim(
    "For unbiased messages, Eqs. 8 and 9 solve the saddle-point equations.",
    where="after Eq. 9",
    kind="result",
    measure="largest change of a grid weight in one iteration, for K from 2 to 5",
    expected=0,
    tolerance=1e-6,
    evidence="exact_solutions",
)
def fixed_points(table: pd.DataFrame) -> Finding:
    # Populations stop just short of certainty, so only the grid holds Eq. 8 exactly.
    rows = table[table.weights == "corrected"]
    grid, sampled = (worst(rows[rows.method == name].residual) for name in ("grid", "monte_carlo"))
    text = f"One iteration moves them by {grid:.0e} on the grid, {sampled:.0e} by Monte Carlo."
    return Finding(grid, text)


@claim(
    "Eq. 6 gives the closed-form free energies behind Eq. 10.",
    where="Eq. 6",
    kind="ours",
    measure="largest distance from a closed form",
    expected=0,
    tolerance=1e-3,
    evidence="exact_solutions",
)
def free_energies(table: pd.DataFrame) -> Finding:
    rows = table[table.weights == "corrected"]
    error = worst(rows.free_energy - rows.closed_form)
    return Finding(error, f"With Eq. 7 corrected, both solvers match them within {error:.0e}.")


@claim(
    "Eq. 7, as printed, gives the distribution of messages and noise.",
    where="Eq. 7",
    kind="detail",
    measure="largest gap between the two free energies at Shannon's limit",
    expected=0,
    tolerance=1e-3,
    evidence="exact_solutions",
)
def equation_7(table: pd.DataFrame) -> Finding:
    at_limit = table[(table.p == table.p_shannon) & (table.method == "monte_carlo")]
    energies = at_limit.pivot(
        index=["weights", "K", "C", "L"], columns="branch", values="free_energy"
    )
    gaps = energies.ferromagnetic - energies.paramagnetic
    printed, swapped = worst(gaps["as_printed"]), worst(gaps["corrected"])
    return Finding(
        printed,
        f"Eq. 7 as printed leaves the free energies up to {printed:.1f} apart at Shannon's limit; "
        f"with its two weights swapped, they meet within {swapped:.0e}.",
    )
