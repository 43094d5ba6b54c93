"""One solution of a study, as rows of both its tables."""

from mncodes.basics.errors import blaming
from mncodes.channels import channel_named
from mncodes.ensemble.spelling import code_name, ensemble_from
from mncodes.questions.toolkit.declaration import Config
from mncodes.solutions.report import Row, distribution_rows, row_of
from mncodes.solutions.solve import problem_of, solved


def rows_of(
    job: Config, max_iterations: int | str, seed: int = 0, N: int = 0, samples: int | None = None
) -> tuple[Row, list[Row]]:
    """Of the other arguments, a `job` gets only those that its method reads."""
    name, method, trial = code_name(job["code"]), job["method"], job["trial"]
    with blaming(f"{name} at noise {job['noise']:g} and field scale {job['field_scale']:g}"):
        problem = problem_of(
            ensemble_from(job["code"], job["bias"]),
            channel_named(job["channel"])(job["noise"]),
            job["known"],
            message_only=False,
            field_scale=job["field_scale"],
            max_iterations=None if max_iterations == "auto" else int(max_iterations),
        )
        found = solved(problem, method, N, samples, seed, trial or 0)
    row = row_of(name, problem, method, found, trial)
    return row, distribution_rows(row, found)
