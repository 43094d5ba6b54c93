from functools import partial

import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.basics.seeding import stream
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.saddle.stability import stability_limit
from mncodes.transitions.points import Point
from mncodes.transitions.rivals import intermediate_starts
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import locate, search

with running(snakemake) as job:
    rows, found, settings = [], [], snakemake.params.settings
    point = Point(**snakemake.params.point)
    channel, transition = point.channel_kind, point.transition
    stability = stability_limit(point.ensemble, channel)
    # A spinodal needs neither an accurate free energy nor the ferromagnet's other rivals.
    measurements, others = 1, ()
    if transition == "thermodynamic":
        measurements = settings["monte_carlo.measurements"]
        others = intermediate_starts(point.ensemble, channel, stability)
    for start in snakemake.params.starts:
        rng = stream(settings["seed"], "monte_carlo", point.name, start)
        solver = MonteCarloSolver(point.ensemble, settings["monte_carlo.samples"], rng)
        solve = partial(
            solver.solve,
            max_iterations=settings["monte_carlo.max_iterations"],
            measurements=measurements,
        )
        method = sampled_method(solve, rng, found, others)
        probes = search(method, channel, transition, settings["monte_carlo.resolution"], stability)
        rows += point.rows(
            "monte_carlo", probes, trial=start, samples=settings["monte_carlo.samples"]
        )
        found.append(locate(probes, transition))
        job.write(f"start {start}: {transition} at {found[-1]}")
    write_table(snakemake.output[0], rows)
