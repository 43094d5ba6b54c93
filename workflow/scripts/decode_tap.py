from functools import partial

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.formats.storage import load_codes, load_transmissions
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.tap.trial import Trial
from mncodes.transitions.points import Point
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import locate, search

with running(snakemake) as job:
    rows, found, settings = [], [], snakemake.params.settings
    point = Point(**snakemake.params.point)
    schedule = settings["tap.schedule"].replace("auto", snakemake.params.auto_schedule)
    codes, transmissions = (
        load_codes(snakemake.input.codes),
        load_transmissions(snakemake.input.sent),
    )
    for (number, code), (_, sent) in zip(codes, transmissions, strict=True):
        rng = stream(settings["seed"], "tap", point.name, number)
        trial = Trial(code, sent, point.bias, rng, settings["tap.patience"], schedule)
        solve = partial(trial.solve, max_iterations=settings["tap.max_iterations"])
        method = sampled_method(solve, rng, found)
        probes = search(method, point.channel_kind, point.transition, settings["tap.resolution"])
        rows += point.rows("tap", probes, trial=number, N=trial.N, noise=settings["tap.noise"])
        found.append(locate(probes, point.transition))
        job.write(f"trial {number}: {point.transition} at {found[-1]}")
    write_table(snakemake.output[0], rows)
