from mncodes.audit.catalogue import CLAIMS, judge_all
from mncodes.audit.page import html, markdown, tally
from mncodes.files import write_text
from mncodes.pipeline.job import logged
from mncodes.tables import write_table

with logged(snakemake.log[0]) as log:
    verdicts = judge_all(CLAIMS, dict(snakemake.input.items()))
    write_table(snakemake.output.table, verdicts)
    write_text(snakemake.output.page, markdown(verdicts))
    write_text(snakemake.output.html, html(verdicts))
    log.write(tally(verdicts))
