from pathlib import Path

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.files import write_whole
from mncodes.pipeline.job import running
from mncodes.pipeline.provenance import published_origins, write_provenance
from mncodes.questions.article.page import write_article

with running(snakemake) as job:
    paths = list(map(Path, snakemake.input))
    run = Path(snakemake.log[0]).parent.parent
    published = run.with_name("published")
    for path in paths:
        copy = published / path.relative_to(run)
        copy.parent.mkdir(parents=True, exist_ok=True)
        with write_whole(copy) as file:
            file.write(path.read_bytes())
        job.write(f"wrote {copy}")
    tables = [path for path in paths if path.suffix == ".csv"]
    kept = published_origins(published)
    write_provenance(published / "provenance.json", snakemake.params.config, tables, kept)
    sources = [*published.glob("tables/*.csv"), *published.glob("figures/*.png")]
    write_article(published, sources, snakemake.params.captions)
