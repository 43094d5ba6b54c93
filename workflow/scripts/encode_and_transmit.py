from mncodes.codes.storage import load_codes, save_transmissions
from mncodes.codes.transmission import draw_transmission
from mncodes.pipeline.job import logged
from mncodes.seeding import stream

params = snakemake.params


def transmissions(log):
    for trial, code in load_codes(snakemake.input.codes):
        rng = stream(params.seed, "channel", snakemake.wildcards.source, code.codeword_bits, trial)
        yield trial, draw_transmission(code, params.bias, params.noise == "fixed_weight", rng)
        log.write(f"trial {trial} encoded")


with logged(snakemake.log[0]) as log:
    save_transmissions(snakemake.output[0], transmissions(log))
