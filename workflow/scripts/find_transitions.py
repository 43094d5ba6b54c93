from mncodes.pipeline.job import logged
from mncodes.tables import read_table, write_table
from mncodes.transitions.tabulate import point_transitions, trial_transitions

with logged(snakemake.log[0]):
    trials = trial_transitions(read_table(snakemake.input[0]))
    write_table(snakemake.output.trials, trials)
    write_table(snakemake.output.points, point_transitions(trials))
