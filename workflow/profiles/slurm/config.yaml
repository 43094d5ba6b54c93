# Every rule states its own threads, memory and run time.
executor: slurm
jobs: 100
latency-wait: 60
keep-going: true
# Without an accounting database, jobs are never seen to end unless you set this.
# slurm-status-command: squeue
# Most clusters need these; copy this folder and fill them in.
# default-resources:
#   slurm_account: my-account
#   slurm_partition: my-partition
