from importlib import import_module

from mncodes.pipeline.job import logged
from mncodes.plots.style import drawing
from mncodes.tables import read_table

plot = import_module(f"mncodes.plots.{snakemake.wildcards.figure}")

with logged(snakemake.log[0]), drawing(snakemake.output) as figure:
    plot.draw(figure, **{name: read_table(path) for name, path in snakemake.input.items()})
