from pathlib import Path

from mncodes.files import write_whole
from mncodes.pipeline.job import logged

with logged(snakemake.log[0]) as log:
    for path in map(Path, snakemake.input):
        copy = "results/published" / path.relative_to(Path("results", snakemake.params.run))
        copy.parent.mkdir(parents=True, exist_ok=True)
        with write_whole(copy) as file:
            file.write(path.read_bytes())
        log.write(f"wrote {copy}")
