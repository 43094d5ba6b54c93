from functools import partial

from mncodes.codes.storage import load_codes, load_transmissions
from mncodes.pipeline.job import logged
from mncodes.pipeline.points import Point
from mncodes.seeding import stream
from mncodes.tables import write_table
from mncodes.tap.trial import Trial
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import locate, search

params, point = snakemake.params, Point(**snakemake.params.point)

with logged(snakemake.log[0]) as log:
    rows = []
    codes, transmissions = (
        load_codes(snakemake.input.codes),
        load_transmissions(snakemake.input.sent),
    )
    for (number, code), (_, sent) in zip(codes, transmissions, strict=True):
        rng = stream(params.seed, "tap", point.name, number)
        trial = Trial(code, sent, point.bias, rng, params.patience)
        method = sampled_method(partial(trial.solve, max_iterations=params.max_iterations), rng)
        probes = search(method, point.channel_kind, point.transition, params.resolution)
        rows += point.rows("tap", probes, trial=number, N=trial.N, noise=params.noise)
        log.write(f"trial {number}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
