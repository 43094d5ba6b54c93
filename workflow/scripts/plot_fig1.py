import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table
from mncodes.pipeline.job import running
from mncodes.questions.paper.fig1a.plot import draw
from mncodes.questions.toolkit.style import drawing

with running(snakemake), drawing(snakemake.output) as figure:
    draw(figure, **{name: read_table(path) for name, path in snakemake.input.items()})
