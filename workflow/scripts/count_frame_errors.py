import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.job import running

with running(snakemake):
    stretches = read_table(*snakemake.input)
    counts = {"frames": stretches.frames.sum(), "frame_errors": (stretches.wrong_bits > 0).sum()}
    write_table(snakemake.output[0], [counts])
