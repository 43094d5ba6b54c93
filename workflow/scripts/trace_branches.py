from mncodes.pipeline.job import logged
from mncodes.pipeline.points import ensemble_from
from mncodes.tables import write_table
from mncodes.transitions.branches import landmarks, trace_branches

code, inset = snakemake.params.code, snakemake.params.inset
perturbation, size = inset["perturbation"], inset["grid_size"]

with logged(snakemake.log[0]) as log:
    ensemble = ensemble_from(code)
    marks = landmarks(ensemble, perturbation, size)
    log.write(f"landmarks: {marks}")
    write_table(
        snakemake.output.marks,
        (
            code | {"mark": mark, "p": p, "perturbation": perturbation if mark == "p_1" else None}
            for mark, p in marks.items()
        ),
    )
    rows = trace_branches(ensemble, marks, perturbation, size, inset["steps"])
    write_table(snakemake.output.branches, (code | row for row in rows))
