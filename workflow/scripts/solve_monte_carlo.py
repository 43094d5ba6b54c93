import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.transitions.by_monte_carlo import search_populations
from mncodes.transitions.points import Point
from mncodes.transitions.search import locate

with running(snakemake) as job:
    rows, settings = [], snakemake.params.settings
    point, members = Point(**snakemake.params.point), settings["monte_carlo.samples"]
    streams = {
        start: stream(settings["seed"], "monte_carlo", point.name, start)
        for start in snakemake.params.starts
    }
    for start, probes in search_populations(
        point.ensemble,
        point.channel_kind,
        point.transition,
        streams,
        members=members,
        resolution=settings["monte_carlo.resolution"],
        max_iterations=settings["monte_carlo.max_iterations"],
        measurements=settings["monte_carlo.measurements"],
    ):
        rows += point.rows("monte_carlo", probes, trial=start.number, samples=members)
        job.write(f"start {start.number}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
