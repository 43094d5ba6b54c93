rule plot_figure1:
    """One panel of Fig. 1, from tables alone."""
    input:
        points=table("{panel}"),
        shannon=table("shannon"),
        branches=table("{panel}_inset"),
        marks=table("{panel}_marks"),
    output:
        reported_figure("{panel}"),
    log:
        f"{RUN}/logs/figures/{{panel}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=budgets.BASE_MEMORY,
        runtime=budgets.BASE_MINUTES,
    params:
        source=source_of("plot_figure1"),
    script:
        "../scripts/plot_figure1.py"


rule plot_tables:
    """A further figure, by the module of its name in mncodes.plots."""
    input:
        unpack(lambda wildcards: tables_by_name(FIGURES[wildcards.figure])),
    output:
        reported_figure("{figure}"),
    log:
        f"{RUN}/logs/figures/{{figure}}.log",
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=budgets.BASE_MEMORY,
        runtime=budgets.BASE_MINUTES,
    params:
        module=lambda wildcards: module_fingerprint(f"plots.{wildcards.figure}"),
        source=source_of("plot_tables"),
    script:
        "../scripts/plot_tables.py"
