import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.pipeline.provenance import by_last_name
from mncodes.questions.user.solutions.measure import rows_of

with running(snakemake) as job:
    row, bins = rows_of(snakemake.params.job, **by_last_name(snakemake.params.settings))
    write_table(snakemake.output.row, [row])
    write_table(snakemake.output.bins, bins)
    if not row["converged"]:
        job.warn(row["notes"])
