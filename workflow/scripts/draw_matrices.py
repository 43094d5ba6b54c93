from mncodes.codes.construction import draw_code
from mncodes.codes.storage import save_codes
from mncodes.pipeline.job import logged
from mncodes.pipeline.points import ensemble_from
from mncodes.seeding import stream
from mncodes.tables import write_table

params, name = snakemake.params, snakemake.wildcards.code
weights = []


def draw(trial):
    rng = stream(params.seed, "matrices", name, params.N, trial)
    code = draw_code(ensemble_from(params.code), params.N, rng)
    row = {"ensemble": name, "trial": trial, "N": code.A.shape[1], "M": code.B.shape[1]}
    row |= {"ones_in_A": code.A.nnz, "ones_in_B": code.B.nnz}
    row |= {"toggled_entries": code.toggled_entries, "reserved_bits": int(code.has_mirror)}
    weights.append(row)
    return trial, code


with logged(snakemake.log[0]) as log:
    trials = log.progress(params.trials, "code", len(params.trials))
    save_codes(snakemake.output.codes, map(draw, trials))
    write_table(snakemake.output.weights, weights)
