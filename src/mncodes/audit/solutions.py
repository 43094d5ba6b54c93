"""Claims about the two exact solutions, and about the code itself."""

import pandas as pd

from mncodes.audit.verdict import Finding, claim, complete, listed, share, worst


@claim(
    "Eqs. 8 and 9 solve the saddle-point equations.",
    measure="largest change of a grid weight in one iteration",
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
    "With Eq. 7 as printed, the two free energies cross at Shannon's limit.",
    measure="largest gap between them at Shannon's limit",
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


@claim(
    "Both solutions are stable for K, L ≥ 3.",
    measure="share of perturbed starts that return",
    expected=1,
    tolerance=0,
    evidence="stability",
)
def stable_solutions(table: pd.DataFrame) -> Finding:
    returned = table.branch == table.near
    return Finding(
        share(returned),
        f"{returned.sum()} of {len(table)} starts, perturbed in 5% of their bits, return "
        "in TAP and both solvers.",
    )


@claim(
    "A regular B of odd weight L can be inverted.",
    measure="share of draws that are invertible",
    expected=1,
    tolerance=0,
    evidence="invertibility",
    narrower="It can after a few entries trade columns, which keeps it regular.",
)
def inverse_odd(table: pd.DataFrame) -> Finding:
    odd = table[table.L % 2 == 1]
    drawn = share(odd.invertible / odd.trials)
    repaired = share(odd.invertible_after_repair / odd.trials * (odd.toggled_entries == 0))
    text = (
        f"For L = {listed(odd.L)}, {drawn:.0%} of draws are invertible, and {repaired:.0%} "
        "after trades."
    )
    return Finding(drawn, text, repaired)


@claim(
    "A regular B of even weight L, such as that of K = L = 2, can be inverted.",
    measure="share of draws that are invertible",
    expected=1,
    tolerance=0,
    evidence="invertibility",
)
def inverse_even(table: pd.DataFrame) -> Finding:
    even = table[table.L % 2 == 0]
    return Finding(
        share(even.invertible / even.trials),
        f"For even L, {even.invertible.sum()} of {even.trials.sum()} regular matrices B have an "
        f"inverse; {even.invertible_after_repair.sum()} do after losing "
        f"{complete(even.toggled_entries).max():g} entry.",
    )
