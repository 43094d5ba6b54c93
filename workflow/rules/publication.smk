# The whole reproduction as two pages: the article, and the audit.
rule write_article:
    input:
        article_sources,
    output:
        report(PAGES[0], category="00. Start here", labels={"file": "the article"}),
        report(PAGES[1], category="00. Start here", labels={"file": "the audit"}),
        PAGES[2:],
    log:
        f"{RUN}/logs/article.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        captions=captions(),
    script:
        "../scripts/write_article.py"


# The settings, sources and package versions that computed each table.
rule provenance:
    input:
        tables_behind(["study"] if IS_STUDY else PAPER),
    output:
        PROVENANCE,
    log:
        f"{RUN}/logs/provenance.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        config=dict(config),
    script:
        "../scripts/provenance.py"


# Compare this run with the published one, and fail on a real difference.
rule check:
    input:
        unpack(tables_to_check),
    log:
        f"{RUN}/logs/check.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    script:
        "../scripts/check.py"


# The same for the tables of Fig. 1 alone, in half the time.
rule check_figures:
    input:
        unpack(lambda _: beside_published(results("fig1a", "fig1b", kinds=Table))),
    log:
        f"{RUN}/logs/check_figures.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    script:
        "../scripts/check.py"


# Copy this run's tables, figures and provenance to results/published, with their article.
rule publish:
    input:
        results_to_publish,
    log:
        f"{RUN}/logs/publish.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        config=dict(config),
        captions=captions(),
    script:
        "../scripts/publish.py"
