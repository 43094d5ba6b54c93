# From an ensemble to Fig. 1:
#
#     matrices → encode and transmit → TAP decoding ─┐
#                         saddle-point solutions ────┴→ free energies → transitions → figure
#
# Everything goes into RUN, which is results/<run>/.
# A {study} is a list of points, each with the methods that solve it:
#   fig1a   thermodynamic transitions of K = L = 3, for the config's fig1a.C and fig1a.biases;
#   fig1b   spinodals of K = L = 2, for fig1b.C;
#   study   both transitions of the config's own ensembles, and so on.
# A {point} is one transition to find, such as    K2-C4-L2_bias0.5_bsc_spinodal.
# Its {source} is its code and messages,          K2-C4-L2_bias0.5,
# and its {code} the ensemble of its matrices,    K2-C4-L2.
# A {block} numbers ten trials, which share a job.
#
# `from_config` picks keys of the config. `budget` and `budgets` give the memory and time to ask a
# cluster for. `reported` puts a file into the report.
# Priorities start the long jobs first.

from mncodes.ensemble.spelling import ensemble_from

# Each study's pairs of a method and a point, and what each wildcard's value stands for.
PAIRS = {name: study.points(config) for name, study in STUDIES.items()}
POINTS = {point.name: point for pairs in PAIRS.values() for _, point in pairs}
SOURCES = {point.source_name: point for point in POINTS.values()}
CODES = {point.code_name: point.code for point in POINTS.values()}

# The trials of each block, by method: [[0, …, 9], [10, …], …].
BLOCKS = {
    "tap": in_jobs(config["tap"]["trials"]),
    "monte_carlo": in_jobs(config["monte_carlo"]["starts"]),
    "grid": in_jobs(1),
}


wildcard_constraints:
    block=r"\d+",
    study="|".join(STUDIES),


# Random A and B for each trial.
rule draw_matrices:
    output:
        codes=f"{RUN}/matrices/{{code}}/{{block}}.npz",
        weights=f"{RUN}/matrices/{{code}}/{{block}}.csv",
    log:
        f"{RUN}/logs/matrices/{{code}}/{{block}}.log",
    priority: 3
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.drawing(ensemble_from(CODES[w.code]), config)),
    params:
        settings=from_config("seed", "tap.N"),
        name="{code}",  # with the seed, it picks the random numbers
        code=lambda w: CODES[w.code],
        trials=lambda w: BLOCKS["tap"][int(w.block)],
    script:
        "../scripts/draw_matrices.py"


# A message, its codeword, and the order in which the channel flips its bits.
rule encode_and_transmit:
    input:
        codes=lambda w: f"{RUN}/matrices/{SOURCES[w.source].code_name}/{w.block}.npz",
    output:
        f"{RUN}/channel/{{source}}/{{block}}.npz",
    log:
        f"{RUN}/logs/channel/{{source}}/{{block}}.log",
    priority: 3
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.drawing(SOURCES[w.source].ensemble, config)),
    params:
        settings=from_config("seed", "tap.noise"),
        name="{source}",
        bias=lambda w: SOURCES[w.source].bias,
    script:
        "../scripts/encode_and_transmit.py"


# Each trial's TAP solutions, at noise levels that close in on the transition.
rule decode_tap:
    input:
        codes=lambda w: f"{RUN}/matrices/{POINTS[w.point].code_name}/{w.block}.npz",
        sent=lambda w: f"{RUN}/channel/{POINTS[w.point].source_name}/{w.block}.npz",
    output:
        f"{RUN}/tap/{{point}}/{{block}}.csv",
    log:
        f"{RUN}/logs/tap/{{point}}/{{block}}.log",
    priority: 2
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.decoding(POINTS[w.point].ensemble, config)),
    params:
        settings=from_config(
            "seed",
            "tap.noise",
            "tap.schedule",
            "tap.patience",
            "tap.max_iterations",
            "tap.resolution",
        ),
        point=lambda w: POINTS[w.point]._asdict(),
    script:
        "../scripts/decode_tap.py"


# The saddle point by Monte Carlo integration, from each start.
rule solve_monte_carlo:
    output:
        f"{RUN}/monte_carlo/{{point}}/{{block}}.csv",
    log:
        f"{RUN}/logs/monte_carlo/{{point}}/{{block}}.log",
    priority: 1
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.sampling(POINTS[w.point].ensemble, config)),
    params:
        settings=from_config(
            "seed",
            "monte_carlo.samples",
            "monte_carlo.measurements",
            "monte_carlo.max_iterations",
            "monte_carlo.resolution",
        ),
        point=lambda w: POINTS[w.point]._asdict(),
        starts=lambda w: BLOCKS["monte_carlo"][int(w.block)],
    script:
        "../scripts/solve_monte_carlo.py"


# The saddle point on two grids. Nothing in it is random, so it has one block.
rule solve_grid:
    output:
        f"{RUN}/grid/{{point}}/0.csv",
    log:
        f"{RUN}/logs/grid/{{point}}.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.solving(POINTS[w.point].ensemble, config)),
    params:
        settings=from_config("grid.size", "grid.max_iterations", "grid.resolution"),
        point=lambda w: POINTS[w.point]._asdict(),
    script:
        "../scripts/solve_grid.py"


# Each branch's free energy against p, by every method. Its settings are those that pick the points.
rule free_energy_table:
    input:
        lambda w: [
            f"{RUN}/{method}/{point.name}/{block}.csv"
            for method, point in PAIRS[w.study]
            for block in range(len(BLOCKS[method]))
        ],
    output:
        reported(f"{RUN}/tables/{{study}}_free_energies.csv"),
    log:
        f"{RUN}/logs/tables/{{study}}_free_energies.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        settings=lambda w: from_config(*STUDIES[w.study].keys_in(config)),
    script:
        "../scripts/stack_tables.py"


# The transitions that the free energies show, by trial and by point.
rule find_transitions:
    input:
        f"{RUN}/tables/{{study}}_free_energies.csv",
    output:
        points=reported(f"{RUN}/tables/{{study}}.csv"),
        trials=f"{RUN}/tables/{{study}}_trials.csv",
    log:
        f"{RUN}/logs/tables/{{study}}.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        codes=lambda w: {point.code_name: point.code for _, point in PAIRS[w.study]},
    script:
        "../scripts/find_transitions.py"


# Fig. 1a: the thermodynamic transitions, with Shannon's curve and an inset of all solutions.
# The rules measure_fig1a_shannon, measure_fig1a_inset and measure_fig1a_marks make those tables.
rule plot_fig1a:
    input:
        points=f"{RUN}/tables/fig1a.csv",
        shannon=f"{RUN}/tables/shannon.csv",
        branches=f"{RUN}/tables/fig1a_inset.csv",
        marks=f"{RUN}/tables/fig1a_marks.csv",
    output:
        reported(f"{RUN}/figures/fig1a.png"),
        f"{RUN}/figures/fig1a.pdf",
    log:
        f"{RUN}/logs/figures/fig1a.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        caption=captions()["fig1a.png"],
    script:
        "../scripts/plot_fig1.py"


# Fig. 1b: the spinodals, likewise.
rule plot_fig1b:
    input:
        points=f"{RUN}/tables/fig1b.csv",
        shannon=f"{RUN}/tables/shannon.csv",
        branches=f"{RUN}/tables/fig1b_inset.csv",
        marks=f"{RUN}/tables/fig1b_marks.csv",
    output:
        reported(f"{RUN}/figures/fig1b.png"),
        f"{RUN}/figures/fig1b.pdf",
    log:
        f"{RUN}/logs/figures/fig1b.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        caption=captions()["fig1b.png"],
    script:
        "../scripts/plot_fig1.py"


# An aside: how each matrix of a study departs from its ensemble.
rule matrix_table:
    input:
        lambda w: [
            f"{RUN}/matrices/{code}/{block}.csv"
            for code in dict.fromkeys(
                p.code_name for method, p in PAIRS[w.study] if method == "tap"
            )
            for block in range(len(BLOCKS["tap"]))
        ],
    output:
        f"{RUN}/tables/{{study}}_matrices.csv",
    log:
        f"{RUN}/logs/tables/{{study}}_matrices.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    params:
        settings=lambda w: from_config(*STUDIES[w.study].keys_in(config)),
    script:
        "../scripts/stack_tables.py"
