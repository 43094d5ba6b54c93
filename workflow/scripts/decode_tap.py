import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.formats.storage import load_codes, load_transmissions
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.tap.trial import Trial
from mncodes.transitions.points import Point
from mncodes.transitions.sampled import Sample, search_samples
from mncodes.transitions.search import locate

point, settings = Point(**snakemake.params.point), snakemake.params.settings


def trials():
    schedule = settings["tap.schedule"].replace("auto", "layered")
    codes = load_codes(snakemake.input.codes)
    transmissions = load_transmissions(snakemake.input.sent)
    for (number, code), (_, sent) in zip(codes, transmissions, strict=True):
        rng = stream(settings["seed"], "tap", point.name, number)
        trial = Trial(code, sent, point.bias, rng, settings["tap.patience"], schedule)
        yield Sample(number, trial, rng)


with running(snakemake) as job:
    rows = []
    for (number, trial, _), probes in search_samples(
        trials(),
        point.channel_kind,
        point.transition,
        settings["tap.resolution"],
        max_iterations=settings["tap.max_iterations"],
    ):
        rows += point.rows("tap", probes, trial=number, N=trial.N, noise=settings["tap.noise"])
        job.write(f"trial {number}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
