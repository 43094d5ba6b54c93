rule plot_figure1:
    """One panel of Fig. 1, from tables alone."""
    input:
        points=table("{panel}"),
        shannon=table("shannon"),
        branches=table("{panel}_inset"),
        marks=table("{panel}_marks"),
    output:
        figure_files("{panel}"),
    log:
        f"{RUN}/logs/figures/{{panel}}.log",
    conda:
        ENVIRONMENT
    params:
        source=source_of("plot_figure1"),
    script:
        "../scripts/plot_figure1.py"
