from pathlib import Path

from mncodes.errors import InputError
from mncodes.pipeline import budgets
from mncodes.pipeline.config import load_config
from mncodes.pipeline.contents import AUDIT_FIGURES, EVIDENCE, experiments_in, report_entry
from mncodes.pipeline.extensions import (
    EXTENSION_FIGURES,
    TABLES_NEEDED,
    extension_experiments,
    extension_studies,
    split_experiments,
)
from mncodes.pipeline.fingerprint import fingerprint, module_fingerprint
from mncodes.pipeline.points import code_name, ensemble_from
from mncodes.pipeline.provenance import package_versions
from mncodes.pipeline.studies import code_of, studies_in
from mncodes.pipeline.workspace import avoid_spaces_in_interpreter_path, recover_from_killed_run

ROOT = Path(workflow.basedir)

# The files are read again, strictly: Snakemake's reader lets a duplicate key through.
try:
    config.update(
        load_config(ROOT, workflow.config_settings.configfiles, workflow.config_settings.config)
    )
except InputError as error:
    raise WorkflowError(str(error)) from None

if workflow.is_main_process:
    recover_from_killed_run()
avoid_spaces_in_interpreter_path()

RUN = f"results/{config['run']}"
ENVIRONMENT = "../envs/mncodes.yaml"

STUDIES = studies_in(config) | extension_studies(config)
POINTS = {point.name: point for study in STUDIES.values() for _, point in study}
SOURCES = {point.source_name: point for point in POINTS.values()}
CODES = {code_name(point.code): point.code for point in POINTS.values()}
EXPERIMENTS = experiments_in(config) | extension_experiments(config)
SPLIT = split_experiments(config)
FIGURES = (
    AUDIT_FIGURES
    | EXTENSION_FIGURES
    | {"study": ["study", "shannon"], "cost": ["benchmark_scaling"]}
)

# Enough to outweigh a job's start, and few enough to spread many trials over a cluster.
TRIALS_A_JOB = 10


wildcard_constraints:
    block=r"\d+",
    experiment="|".join(EXPERIMENTS),
    figure="|".join(FIGURES),
    panel="fig1a|fig1b",
    split="|".join(SPLIT),
    study="|".join(STUDIES),


def source_of(script):
    """A parameter that changes when the script does, or any module that it imports."""
    return fingerprint(ROOT / "workflow" / "scripts" / f"{script}.py")


def blocks(trials):
    return range(-(-trials // TRIALS_A_JOB))


def trials_in_block(trials):
    return lambda wildcards: list(
        range(trials)[TRIALS_A_JOB * int(wildcards.block) :][:TRIALS_A_JOB]
    )


def settings(group, *keys):
    return {key: config[group][key] for key in keys}


def point_of(wildcards):
    return POINTS[wildcards.point]._asdict()


def code_file(point, block):
    return f"{RUN}/matrices/{code_name(point.code)}/{block}.npz"


def transmission_file(point, block):
    return f"{RUN}/channel/{point.source_name}/{block}.npz"


def solution_files(wildcards):
    jobs = {
        "tap": blocks(config["tap"]["trials"]),
        "monte_carlo": blocks(config["monte_carlo"]["starts"]),
        "grid": [0],
    }
    return [
        f"{RUN}/{method}/{point.name}/{block}.csv"
        for method, point in STUDIES[wildcards.study]
        for block in jobs[method]
    ]


def weight_files(wildcards):
    files = (
        code_file(point, block).removesuffix("npz") + "csv"
        for method, point in STUDIES[wildcards.study]
        for block in blocks(config["tap"]["trials"])
        if method == "tap"
    )
    return list(dict.fromkeys(files))


def budget(estimate, *arguments):
    """A resource of a job on one ensemble, which any of three wildcards may name."""

    def for_job(wildcards):
        point = POINTS.get(wildcards.get("point")) or SOURCES.get(wildcards.get("source"))
        return estimate(ensemble_from(point.code if point else CODES[wildcards.code]), *arguments)

    return for_job


def table(name):
    return f"{RUN}/tables/{name}.csv"


def tables_by_name(names):
    return {name: table(name) for name in names}


def figure_files(name):
    return [f"{RUN}/figures/{name}.{kind}" for kind in ("png", "pdf")]
