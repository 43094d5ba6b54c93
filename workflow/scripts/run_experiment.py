from importlib import import_module

from mncodes.pipeline.job import logged
from mncodes.tables import write_table

experiment = import_module(f"mncodes.experiments.{snakemake.wildcards.experiment}")

with logged(snakemake.log[0]) as log:
    rows = []
    for row in experiment.measure(**snakemake.params.settings):
        rows.append(row)
        log.write(f"row {len(rows)} done")
    write_table(snakemake.output[0], rows)
