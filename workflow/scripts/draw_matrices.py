import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.codes.drawing.construction import draw_code, elimination_dominates
from mncodes.ensemble.spelling import ensemble_from
from mncodes.formats.storage import save_codes
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running

name, settings, weights = snakemake.params.name, snakemake.params.settings, []


def draw(trial):
    ensemble, N = ensemble_from(snakemake.params.code), settings["tap.N"]
    rng = stream(settings["seed"], "matrices", name, N, trial)
    drawn = draw_code(ensemble, N, rng, lifted=elimination_dominates(ensemble, N))
    row = {"ensemble": name, "trial": trial, "N": drawn.A.shape[1], "M": drawn.B.shape[1]}
    row |= {"ones_in_A": drawn.A.nnz, "ones_in_B": drawn.B.nnz}
    row |= {"toggled_entries": drawn.toggled_entries, "reserved_bits": drawn.anatomy.reserved}
    weights.append(row)
    return trial, drawn


with running(snakemake) as job:
    save_codes(snakemake.output.codes, map(draw, job.progress(snakemake.params.trials, "code")))
    write_table(snakemake.output.weights, weights)
