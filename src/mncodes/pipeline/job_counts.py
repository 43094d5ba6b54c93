"""Refusing settings that are each within their limits, but together make too many jobs."""

import math
from typing import Any

from mncodes.basics.errors import InputError
from mncodes.pipeline.budgets import TRIALS_A_JOB
from mncodes.questions.catalogue import STUDIES
from mncodes.questions.user import solutions
from mncodes.questions.user.error_rates.rounds import MAX_JOBS


def require_few_parts(config: dict[str, Any]) -> None:
    """For the tables that are measured in parts. It counts them without listing any."""
    asked, coupled = config["error_rates"], config["extensions"]["coupled"]
    codes = len(config["ensembles"]) * len(asked["lengths"]) + len(asked["matrices"])
    points = codes * max(len(asked["noise"]), len(asked["ebn0"]))
    _require_few(points, "error_rates", "list fewer codes, lengths or noise levels")
    # A point ends soonest if every frame fails.
    fewest_frames = min(asked["frames"], asked["frame_errors"])
    jobs = max(points, 1) * math.ceil(fewest_frames / asked["frames_per_job"])
    _require_few(jobs, "error_rates", "raise frames_per_job, or lower frame_errors")
    remedy = "list fewer levels, starts or scales, or lower tap.trials or monte_carlo.starts"
    _require_few(solutions.count_jobs(config), "solutions", remedy)
    jobs = len(coupled["codes"]) * coupled["trials"]
    _require_few(jobs, "extensions.coupled", "lower its trials")


def require_few_trials(config: dict[str, Any]) -> None:
    """For the tables of transitions."""
    trials = {"tap": config["tap"]["trials"], "monte_carlo": config["monte_carlo"]["starts"]}
    for name, study in STUDIES.items():
        methods = (method for method, _ in study.points(config))
        jobs = sum(math.ceil(trials.get(method, 1) / TRIALS_A_JOB) for method in methods)
        _require_few(jobs, name, "lower tap.trials or monte_carlo.starts, or list fewer points")


def _require_few(jobs: int, table: str, remedy: str) -> None:
    if jobs > MAX_JOBS:
        raise InputError(f"{table}: needs {jobs:,} jobs, over the limit of {MAX_JOBS:,}; {remedy}")
