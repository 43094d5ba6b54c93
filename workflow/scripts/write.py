from importlib import import_module

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.files import write_text
from mncodes.formats.tables import read_table
from mncodes.pipeline.job import running

with running(snakemake):
    page = import_module(snakemake.params.modules[0])
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    write_text(snakemake.output[0], page.html(**tables))
    write_text(snakemake.output[1], page.markdown(**tables))
