from mncodes.basics.seeding import stream
from mncodes.codes.construction import draw_code, elimination_dominates
from mncodes.ensemble.spelling import ensemble_from
from mncodes.formats.storage import save_codes
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running

name, weights = snakemake.wildcards.code, []


def draw(trial, seed, N, code, **_):
    ensemble, rng = ensemble_from(code), stream(seed, "matrices", name, N, trial)
    drawn = draw_code(ensemble, N, rng, lifted=elimination_dominates(ensemble, N))
    row = {"ensemble": name, "trial": trial, "N": drawn.A.shape[1], "M": drawn.B.shape[1]}
    row |= {"ones_in_A": drawn.A.nnz, "ones_in_B": drawn.B.nnz}
    row |= {"toggled_entries": drawn.toggled_entries, "reserved_bits": drawn.anatomy.reserved}
    weights.append(row)
    return trial, drawn


with running(snakemake) as job:
    trials = job.progress(job.settings["trials"], "code")
    save_codes(snakemake.output.codes, (draw(trial, **job.settings) for trial in trials))
    write_table(snakemake.output.weights, weights)
