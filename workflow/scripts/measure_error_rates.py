import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import read_table, write_table
from mncodes.pipeline.job import running
from mncodes.questions.user.error_rates.measure import row_of

with running(snakemake):
    settings = snakemake.params.settings
    row = row_of(
        snakemake.params.point,
        drawn=[path for path in snakemake.input if path.endswith(".npz")],
        stretches=read_table(*snakemake.input.sent).to_dict("records"),
        frame_errors=settings["error_rates.frame_errors"],
        construction=settings["error_rates.construction"],
    )
    write_table(snakemake.output[0], [row])
