from snakemake.utils import min_version

min_version("9.27")


include: "workflow/rules/common.smk"
include: "workflow/rules/results.smk"
include: "workflow/rules/report.smk"


report: "workflow/report/workflow.rst"


rule all:
    input:
        study_results if config["ensembles"] else PAPER_RESULTS,


rule fig1a:
    input:
        figure_files("fig1a"),


rule fig1b:
    input:
        figure_files("fig1b"),


rule tables:
    input:
        PAPER_TABLES,
        AUDIT_TABLES,


rule claims:
    input:
        AUDIT_RESULTS,


rule study:
    input:
        study_results,


rule extensions:
    input:
        EXTENSION_RESULTS,


rule benchmark:
    input:
        BENCHMARK_RESULTS,


include: "workflow/rules/matrices.smk"
include: "workflow/rules/channel.smk"
include: "workflow/rules/tap.smk"
include: "workflow/rules/saddle_point.smk"
include: "workflow/rules/free_energy.smk"
include: "workflow/rules/claims.smk"
include: "workflow/rules/extensions.smk"
include: "workflow/rules/benchmark.smk"
include: "workflow/rules/figures.smk"
include: "workflow/rules/publication.smk"
