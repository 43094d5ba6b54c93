import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.job import running

with running(snakemake):
    write_table(snakemake.output[0], read_table(*snakemake.input))
