# inritsu run RECIPE --corpora DIR -- --profile slurm
# Needs the `cluster` extra, and a working folder that the nodes share. Each rule declares its memory, and
# takes one thread. Add your site's settings, as in: --default-resources slurm_account=A slurm_partition=P runtime=120
executor: slurm
jobs: 50
latency-wait: 30
default-resources:
  runtime: 120
slurm-init-seconds-before-status-checks: 10
# sacct needs an accounting database, which not every site has.
slurm-status-command: squeue
