# Snakemake applies this to every run in this folder. No result depends on it.
# The default scheduler starts a solver for every choice of jobs.
scheduler: greedy
