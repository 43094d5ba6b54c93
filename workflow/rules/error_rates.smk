# A study's error rates:
#
#     a drawn code, or the user's file → frames, in jobs → a row for each point → error_rates.csv
#
# A {point} is one code at one noise level, such as    gallager-3-6_bsc_N1000_noise0.07,
# and its {code} is then                               gallager-3-6_bsc_N1000.
# A point ends at `frames` or at `frame_errors`. If that may take over two jobs, they go in rounds,
# and a checkpoint after each tells how many more are needed. The rule gather_error_rates, which
# follows from the question's declaration, stacks the rows.
# What the wildcards stand for is in noise_points.smk.


# One code of an ensemble and a length, for all its noise levels.
rule draw_code:
    output:
        f"{PARTS}/codes/{{code}}.npz",
    log:
        f"{RUN}/logs/parts/error_rates/codes/{{code}}.log",
    priority: 3
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.measuring(DRAWN[w.code])),
    params:
        settings=from_config("seed", "error_rates.construction"),
        source=lambda w: DRAWN[w.code]["source"],
        N=lambda w: DRAWN[w.code]["N"],
    script:
        "../scripts/draw_code.py"


# The frames from {first} to before {end}, as a row for each one that fails.
rule send_frames:
    input:
        drawn_code,
    output:
        f"{PARTS}/{{point}}/{{first}}-{{end}}.csv",
    log:
        f"{RUN}/logs/parts/error_rates/{{point}}/{{first}}-{{end}}.log",
    wildcard_constraints:
        first=r"\d+",
        end=r"\d+",
    priority: 2
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(sending_budget),
    params:
        settings=from_config(
            "seed",
            "error_rates.frame_errors",
            "error_rates.max_iterations",
            "error_rates.schedule",
        ),
        point=lambda w: NOISE_POINTS[w.point],
        first="{first}",
        end="{end}",
    script:
        "../scripts/send_frames.py"


# The errors of all jobs up to a {round}.
checkpoint count_frame_errors:
    input:
        sent_frames,
    output:
        f"{PARTS}/{{point}}/round{{round}}.csv",
    log:
        f"{RUN}/logs/parts/error_rates/{{point}}/round{{round}}.log",
    priority: 3
    localrule: True
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(),
    script:
        "../scripts/count_frame_errors.py"


# The point's counts, rates, intervals and notes.
rule measure_error_rates:
    input:
        drawn=drawn_code,
        sent=sent_frames,
    output:
        f"{PARTS}/{{point}}.csv",
    log:
        f"{RUN}/logs/parts/error_rates/{{point}}.log",
    wildcard_constraints:
        point="[^/]+",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.measuring(NOISE_POINTS[w.point])),
    params:
        settings=from_config(*RATES.settings),
        point=lambda w: NOISE_POINTS[w.point],
    script:
        "../scripts/measure_error_rates.py"
