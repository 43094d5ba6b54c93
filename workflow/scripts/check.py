from pathlib import Path

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.errors import InputError
from mncodes.pipeline.comparison import differences
from mncodes.pipeline.job import running

with running(snakemake):
    pairs = zip(snakemake.input.fresh, snakemake.input.published, strict=True)
    found = [
        line for fresh, published in pairs for line in differences(Path(fresh), Path(published))
    ]
    if found:
        raise InputError("\n  ".join(["this run differs from the published one:", *found]))
    print(f"{len(snakemake.input.fresh)} tables agree with the published ones.")
