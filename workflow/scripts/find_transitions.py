import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.ensemble.spelling import ensemble_from
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.job import running
from mncodes.transitions.tabulate import tabulate

with running(snakemake) as job:
    ensembles = {name: ensemble_from(code) for name, code in snakemake.params.codes.items()}
    trials, points = tabulate(read_table(snakemake.input[0]), ensembles)
    write_table(snakemake.output.trials, trials)
    write_table(snakemake.output.points, points)
    for row in points.dropna(subset="notes").itertuples():
        job.warn(f"{row.ensemble}, bias {row.bias:g}, {row.channel}, {row.method}: {row.notes}")
