from importlib import import_module

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.job import running
from mncodes.pipeline.provenance import by_last_name

with running(snakemake) as job:
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    arguments = by_last_name(snakemake.params.settings) | snakemake.params.arguments
    rows = import_module(snakemake.params.modules[0]).measure(**arguments, **tables)
    write_table(snakemake.output[0], list(job.progress(rows, "row")))
