import json

from mncodes.files import write_text
from mncodes.pipeline.job import logged

params = snakemake.params

with logged(snakemake.log[0]):
    record = {"format_version": 1, "seed": params.config["seed"], "versions": params.versions}
    write_text(snakemake.output[0], json.dumps(record | {"config": params.config}, indent=2) + "\n")
