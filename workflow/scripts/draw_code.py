import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code, elimination_dominates
from mncodes.ensemble.spelling import ensemble_in
from mncodes.formats.storage import save_codes
from mncodes.pipeline.job import running

with running(snakemake):
    source, N, settings = snakemake.params.source, snakemake.params.N, snakemake.params.settings
    ensemble, construction = ensemble_in(source), settings["error_rates.construction"]
    rng = stream(settings["seed"], "error_rates", source["label"], N)
    lifted = construction == "random" and elimination_dominates(ensemble, N)
    save_codes(snakemake.output[0], [(0, draw_code(ensemble, N, rng, lifted, construction))])
