rule provenance:
    """The seed, config and package versions of this run."""
    output:
        f"{RUN}/provenance.json",
    log:
        f"{RUN}/logs/provenance.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=budgets.BASE_MEMORY,
        runtime=budgets.BASE_MINUTES,
    params:
        config=dict(config),
        versions=package_versions(),
        source=source_of("provenance"),
    script:
        "../scripts/provenance.py"


rule check:
    """Compare this run with the published one, and fail on a real difference."""
    input:
        fresh=list(map(table, CHECKED_TABLES)),
        published=list(map(published_table, CHECKED_TABLES)),
    log:
        f"{RUN}/logs/check.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=budgets.BASE_MEMORY,
        runtime=budgets.BASE_MINUTES,
    params:
        source=source_of("check"),
    script:
        "../scripts/check.py"


rule publish:
    """Copy this run's tables, figures and provenance to results/published."""
    input:
        results_to_publish,
    log:
        f"{RUN}/logs/publish.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=budgets.BASE_MEMORY,
        runtime=budgets.BASE_MINUTES,
    params:
        run=config["run"],
        source=source_of("publish"),
    script:
        "../scripts/publish.py"
