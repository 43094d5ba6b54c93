"""What `check` allows in columns that many tables share."""

from mncodes.questions.toolkit.declaration import ANY, Study, Table, within

TRANSITIONS = within(5e-4, "p", "p_stderr", "p_measured", "p_measured_stderr") | {
    "capped": 2,
    "notes": ANY,
}
LANDMARKS = within(1e-4, "p_s", "p_c", "p_3", "p_2") | {"p_1": 2e-4}
SOLUTIONS = {"overlap": 0.02, "free_energy": 1e-3}
ERROR_RATES = {"frame_errors": 2, "bit_errors": ANY, "mean_iterations": 50} | {
    f"{unit}_error_rate{end}": 0.1 for unit in ("frame", "bit") for end in ("", "_low", "_high")
}
ON_THE_GRID = {"p": 1e-5, "p_measured": 1e-5, "overlap": 1e-3, "free_energy": 1e-5}
"""Rows of the grid solver are held to these, whatever their table allows."""


def tables_of(study: Study) -> list[Table]:
    name, steps = study.name, SOLUTIONS | within(ANY, "iterations", "capped")
    tables = [
        Table(name, tolerances=TRANSITIONS),
        Table(f"{name}_trials", tolerances=TRANSITIONS | within(2e-3, "p", "p_measured")),
        Table(f"{name}_free_energies", tolerances=steps),
        Table(f"{name}_matrices"),
    ]
    return tables if study.in_full else tables[:1]
