from functools import partial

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
    rows, found, settings = [], [], job.settings
    point = Point(**settings["point"])
    channel, transition = point.channel_kind, point.transition
    stability = stability_limit(point.ensemble, channel)
    # A spinodal needs neither an accurate free energy nor the ferromagnet's other rivals.
    measurements, others = 1, ()
    if transition == "thermodynamic":
        measurements = settings["measurements"]
        others = intermediate_starts(point.ensemble, channel, stability)
    for start in settings["starts"]:
        rng = stream(settings["seed"], "monte_carlo", point.name, start)
        solver = MonteCarloSolver(point.ensemble, settings["samples"], rng)
        solve = partial(
            solver.solve, max_iterations=settings["max_iterations"], measurements=measurements
        )
        method = sampled_method(solve, rng, found, others)
        probes = search(method, channel, transition, settings["resolution"], stability)
        rows += point.rows("monte_carlo", probes, trial=start, samples=settings["samples"])
        found.append(locate(probes, transition))
        job.write(f"start {start}: {transition} at {found[-1]}")
    write_table(snakemake.output[0], rows)
