from mncodes.pipeline.job import logged
from mncodes.pipeline.points import Point
from mncodes.tables import write_table
from mncodes.transitions.by_grid import search_two_grids
from mncodes.transitions.search import locate

params, point = snakemake.params, Point(**snakemake.params.point)

with logged(snakemake.log[0]) as log:
    rows = []
    for size, probes in search_two_grids(
        point.ensemble,
        point.channel_kind,
        point.transition,
        params.size,
        params.resolution,
        params.max_iterations,
    ):
        rows += point.rows("grid", probes, grid_size=size)
        log.write(f"grid of {size}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
