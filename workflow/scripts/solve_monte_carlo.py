from functools import partial

from mncodes.pipeline.job import logged
from mncodes.pipeline.points import Point
from mncodes.saddle.monte_carlo import MonteCarloSolver
from mncodes.seeding import stream
from mncodes.tables import write_table
from mncodes.transitions.sampled import sampled_method
from mncodes.transitions.search import locate, search

params, point = snakemake.params, Point(**snakemake.params.point)
# A spinodal does not depend on the free energy, so one measurement of it will do.
measurements = params.measurements if point.transition == "thermodynamic" else 1

with logged(snakemake.log[0]) as log:
    rows = []
    for start in params.starts:
        rng = stream(params.seed, "monte_carlo", point.name, start)
        solver = MonteCarloSolver(point.ensemble, params.samples, rng)
        solve = partial(
            solver.solve, max_iterations=params.max_iterations, measurements=measurements
        )
        probes = search(
            sampled_method(solve, rng), point.channel_kind, point.transition, params.resolution
        )
        rows += point.rows("monte_carlo", probes, trial=start, samples=params.samples)
        log.write(f"start {start}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
