from pathlib import Path

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.pipeline.job import running
from mncodes.questions.article.page import write_article

with running(snakemake):
    write_article(Path(snakemake.output[0]).parent, snakemake.input, snakemake.params.captions)
