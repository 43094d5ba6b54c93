# Outputs, with their place and caption in the report.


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
