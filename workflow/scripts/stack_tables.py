from mncodes.pipeline.job import logged
from mncodes.tables import read_table, write_table

with logged(snakemake.log[0]):
    write_table(snakemake.output[0], read_table(*snakemake.input))
