import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.pipeline.provenance import by_last_name
from mncodes.questions.user.error_rates.measure import send

with running(snakemake):
    params = snakemake.params
    frames = range(int(params.first), int(params.end))
    stretches = send(params.point, snakemake.input, frames, **by_last_name(params.settings))
    write_table(snakemake.output[0], stretches)
