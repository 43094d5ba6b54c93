from pathlib import Path

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.pipeline.job import running
from mncodes.pipeline.provenance import describe_run

with running(snakemake):
    describe_run(Path(snakemake.output[0]).parent, snakemake.params.config)
