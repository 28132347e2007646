# What every experiment starts from. docs/experiments.md describes each key.
# With no experiment, demo.yaml is laid over this.

name: null  # by default, that of the experiment's file

# The grid
algorithms: []
variants: {}
set: {}
sweep: {}
datasets: []
instances: []  # names or globs; none means all
seeds: 1

# The experiment's own limits, and the command line's say on them
limits: {}
budget:
  seconds: null
  itc: null
  iterations: null
  scale: 1

report: {}

# Where and how the grid runs
output: null  # results/<name>
dry_run: false
workers: null  # one for each physical core
address: null  # of an existing Ray cluster
shard: null  # such as 2/8
wall_seconds: null  # in a Slurm job, what is left of its time
grace_seconds: 60
memory_mb: 8000
mlflow: true
rerun: null  # stale, starved or all

# For `etp-exp submit`
slurm:
  partition: null
  account: null
  time: "24:00:00"
  nodes: 1
  array: null
  cpus: null
  memory: null
  requeue: true
  options: []
