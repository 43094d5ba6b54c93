# A study's solutions. A {part} is one of them, such as
#
#     K2-C4-L2_bias0.5_bsc/tap_noise0.1_known0.0_scale1.0_3
#
# which ends in its trial. The rules that stack the parts and draw them follow from the question's
# declaration.

from mncodes.questions.user.solutions import SETTINGS, SOLUTIONS

TO_SOLVE = SOLUTIONS.parts(**by_last_name(from_config(*SOLUTIONS.split_by)))


# One solution's row, and the bins of its distributions.
rule measure_solutions:
    output:
        row=f"{RUN}/parts/solutions/{{part}}.csv",
        bins=f"{RUN}/parts/solution_distributions/{{part}}.csv",
    log:
        f"{RUN}/logs/parts/solutions/{{part}}.log",
    conda:
        "../envs/mncodes.yaml"
    resources:
        **budget(lambda w: budgets.one_solution(TO_SOLVE[w.part], config)),
    params:
        settings=lambda w: from_config(*SETTINGS[TO_SOLVE[w.part]["method"]]),
        job=lambda w: TO_SOLVE[w.part],
    script:
        "../scripts/measure_solutions.py"
