# The files behind each named target.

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
EXTENSION_RESULTS = [
    *map(table, [*extension_studies(config), *extension_experiments(config), *SPLIT]),
    *(path for name in EXTENSION_FIGURES for path in figure_files(name)),
]
BENCHMARK_RESULTS = [table("benchmark"), table("benchmark_scaling"), *figure_files("cost")]


def study_results(wildcards):
    if not config["ensembles"]:
        raise WorkflowError("the target study needs a config with a list of ensembles")
    return [table("study"), *figure_files("study"), f"{RUN}/provenance.json"]


def published_table(name):
    """This folder's own, or else the one that ships with the package."""
    path = Path("results", "published", "tables", f"{name}.csv")
    return str(path if path.parent.is_dir() else ROOT / path)


def results_to_publish(wildcards):
    """The paper's, and those of the long targets if this run has made them."""
    made = [group for group in (EXTENSION_RESULTS, BENCHMARK_RESULTS) if Path(group[0]).exists()]
    return sum(made, PAPER_RESULTS)
