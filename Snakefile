# The workflow lies where Snakemake's catalogue expects it. This file runs it from here.
include: "workflow/Snakefile"


rule by_default:
    input:
        everything,
