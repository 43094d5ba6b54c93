from importlib import import_module

from mncodes.pipeline.job import logged
from mncodes.tables import read_table, write_table

experiment = import_module(f"mncodes.experiments.{snakemake.params.experiment}")

with logged(snakemake.log[0]) as log:
    rows, tables = [], {name: read_table(path) for name, path in snakemake.input.items()}
    for row in experiment.measure(**snakemake.params.settings, **tables):
        rows.append(row)
        log.write(f"row {len(rows)} done")
    write_table(snakemake.output[0], rows)
