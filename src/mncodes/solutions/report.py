"""The rows that the command `solve` and a study's tables show of a solution."""

from typing import Any

from mncodes.basics.notes import joined
from mncodes.channels import Gaussian, ebn0_of
from mncodes.solutions.solution import Problem, Solution

Row = dict[str, Any]

KEY = ("ensemble", "bias", "channel", "method", "noise", "known", "field_scale", "trial")
"""The columns that tell one solution from another."""


def row_of(
    name: str, problem: Problem, method: str, found: Solution, trial: int | None = None
) -> Row:
    """`name` is that of the ensemble. The notes are joined in one cell."""
    ensemble, channel = problem.ensemble, problem.channel
    key = (
        name,
        ensemble.bias,
        channel.name,
        method,
        channel.noise,
        problem.known,
        problem.field_scale,
        trial,
    )
    is_gaussian = isinstance(channel, Gaussian)
    return {
        **dict(zip(KEY, key, strict=True)),
        "ebn0_db": ebn0_of(channel.noise, ensemble.information_rate) if is_gaussian else None,
        "sees_truth": method == "tap" and problem.known > 0,
        **found.numbers(),
        "notes": joined(found.notes),
    }


def distribution_rows(row: Row, found: Solution) -> list[Row]:
    """A row for each bin of each distribution of the solution that has this `row`."""
    key = {name: row[name] for name in KEY}
    return [key | own for own in found.distributions.to_dict("records")]
