from importlib import import_module
from pathlib import Path

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.files import write_text
from mncodes.formats.tables import read_table
from mncodes.pipeline.job import running

with running(snakemake):
    tables = {name: read_table(path) for name, path in snakemake.input.items()}
    texts = import_module(snakemake.params.modules[0]).texts(**tables)
    for path in snakemake.output:
        write_text(path, texts[Path(path).name])
