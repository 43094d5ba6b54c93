import mncodes.pipeline.quick_start  # noqa: F401
from mncodes.formats.tables import write_table
from mncodes.pipeline.job import running
from mncodes.transitions.by_grid import search_grids
from mncodes.transitions.points import Point
from mncodes.transitions.search import locate

with running(snakemake) as job:
    rows, settings = [], snakemake.params.settings
    point = Point(**snakemake.params.point)
    for size, probes in search_grids(
        point.ensemble,
        point.channel_kind,
        point.transition,
        (settings["grid.size"] // 2, settings["grid.size"]),
        settings["grid.resolution"],
        settings["grid.max_iterations"],
    ):
        rows += point.rows("grid", probes, grid_size=size)
        job.write(f"grid of {size}: {point.transition} at {locate(probes, point.transition)}")
    write_table(snakemake.output[0], rows)
