import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.codes.transmission import draw_transmission
from mncodes.formats.storage import load_codes, save_transmissions
from mncodes.pipeline.job import running


def transmissions(job):
    settings, bias = snakemake.params.settings, snakemake.params.bias
    for trial, code in load_codes(snakemake.input.codes):
        rng = stream(settings["seed"], "channel", snakemake.params.name, code.codeword_bits, trial)
        yield trial, draw_transmission(code, bias, settings["tap.noise"] == "fixed_weight", rng)
        job.write(f"trial {trial} encoded")


with running(snakemake) as job:
    save_transmissions(snakemake.output[0], transmissions(job))
