from pathlib import Path

from mncodes.errors import InputError
from mncodes.pipeline import budgets
from mncodes.pipeline.config import load_config
from mncodes.pipeline.contents import AUDIT_FIGURES, EVIDENCE, experiments_in, report_entry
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

STUDIES = studies_in(config)
POINTS = {point.name: point for study in STUDIES.values() for _, point in study}
SOURCES = {point.source_name: point for point in POINTS.values()}
CODES = {code_name(point.code): point.code for point in POINTS.values()}
EXPERIMENTS = experiments_in(config)
FIGURES = AUDIT_FIGURES | {"study": ["study", "shannon"], "cost": ["benchmark_scaling"]}

# Enough to outweigh a job's start, and few enough to spread many trials over a cluster.
TRIALS_A_JOB = 10


wildcard_constraints:
    block=r"\d+",
    experiment="|".join(EXPERIMENTS),
    figure="|".join(FIGURES),
    panel="fig1a|fig1b",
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


def study_results(wildcards):
    if not config["ensembles"]:
        raise WorkflowError("the target study needs a config with a list of ensembles")
    return [table("study"), *figure_files("study"), f"{RUN}/provenance.json"]


def table(name):
    return f"{RUN}/tables/{name}.csv"


def figure_files(name):
    return [f"{RUN}/figures/{name}.{kind}" for kind in ("png", "pdf")]


def reported_table(name):
    return report(
        table(name),
        caption="../report/tables.rst",
        category="4. Tables",
        labels=lambda wildcards: {"table": name.format(**wildcards)},
    )


def reported_figure(name):
    png, pdf = figure_files(name)

    def entry(wildcards):
        return report_entry(name.format(**wildcards))

    shown = report(
        png,
        caption="../report/figures.rst",
        category=lambda wildcards: entry(wildcards)[0],
        labels=lambda wildcards: {"figure": entry(wildcards)[1]},
    )
    return [shown, pdf]


def published_table(name):
    """This folder's own, or else the one that ships with the package."""
    path = Path("results", "published", "tables", f"{name}.csv")
    return str(path if path.parent.is_dir() else ROOT / path)


PANELS = ["fig1a", "fig1b"]
CHECKED_TABLES = [
    "shannon",
    "claims",
    *expand("{panel}{part}", panel=PANELS, part=["", "_inset", "_marks"]),
]
PAPER_TABLES = [
    *map(table, CHECKED_TABLES),
    *expand(table("{panel}_{part}"), panel=PANELS, part=["trials", "free_energies", "matrices"]),
]
AUDIT_TABLES = [table(name) for name in ["claims", *EVIDENCE]]
AUDIT_RESULTS = [
    *AUDIT_TABLES,
    f"{RUN}/claims.md",
    *(path for name in AUDIT_FIGURES for path in figure_files(name)),
]
PAPER_RESULTS = [
    *PAPER_TABLES,
    *AUDIT_RESULTS,
    *(path for panel in PANELS for path in figure_files(panel)),
    f"{RUN}/provenance.json",
]
