# Every key of an experiment, with its default. docs/config.md shows this file.
# With no experiment, demo.yaml or custom.yaml is laid over it.

name: null  # of the output folder and in MLflow; by default, that of the file

# The grid
algorithms: []  # names of algorithms or variants, or paths of algorithm files
variants: {}    # for each name, a `base` and any of `label`, `set`, `budget_scale`
set: {}         # one value of a parameter, as in tssp: {search.sample: 1}
sweep: {}       # several, as in tssp: {search.sample: [1, 2]}; up to 1,000 points
datasets: []
instances: []   # names or globs, such as "easy*" or "socha/*"; none means all
seeds: 1        # 30 for 1 to 30, or a list; on the command line, seed=7 is just 7

# Each run's budget, as the experiment's file sets it: one of `seconds`,
# `iterations` and `itc`. `by_instance: {"easy*": 20}` gives some instances their
# own seconds. An exact name wins, and then the first glob.
limits: {}

# One budget for every run, in place of `limits`. A `by_instance` here replaces
# only the budgets that it names.
budget:
  seconds: null
  itc: null  # a multiple of this machine's ITC limit
  iterations: null
  scale: 1   # multiplies whichever budget applies

report: {}  # its tables, plots and tests: see docs/tables.md

# Where and how the grid runs
output: null        # results/<name>
dry_run: false      # only check the grid and print its plan; download nothing
workers: null       # runs at a time; by default, one for each physical core
address: null       # of an existing Ray cluster
shard: null         # 2/8 is the second of eight even shares of the grid
wall_seconds: null  # the time that the command has; under Slurm, the job's
memory_mb: 8000     # the cap on a run and its child processes; null for none
mlflow: true
rerun: null         # do some runs again: stale, starved or all; none keeps those of edited code
reuse: []           # other output folders, from which identical runs are taken

# A run this far past its budget, on its own clock, fails as hung. Under a budget
# in iterations, so does one that makes no iteration for ten times as long.
grace_seconds: 60

# For `etp-exp submit`. These beat SBATCH_* variables.
slurm:
  partition: null
  account: null
  time: "24:00:00"  # of each job; refused if the longest run cannot fit
  nodes: 1          # of one allocation, joined by Ray
  array: null       # instead, a job array of so many shards; 20%5 runs 5 at a time
  cpus: null        # for each node (by default all) or shard (the most `cores` of a run)
  memory: null      # as for --mem; by default 1G and 1G a core, or all of a whole node
  setup: []         # shell lines to run before Python starts, such as module load
  requeue: true     # whether a job that runs out of time requeues itself
  # Other options of sbatch, such as --qos=long. Unless they say how to use
  # threads, a job asks for whole cores with --hint=nomultithread.
  options: []
