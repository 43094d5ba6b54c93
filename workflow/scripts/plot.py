from importlib import import_module

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table
from mncodes.pipeline.job import running
from mncodes.questions.toolkit.style import drawing

with running(snakemake), drawing(snakemake.output) as figure:
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    import_module(snakemake.params.modules[0]).draw(figure, **tables)
