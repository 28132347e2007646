"""An analysis of your own: how much of its budget does each algorithm use to improve?

python examples/custom_analysis.py results/demo
"""

import sys

import etp_exp

runs = etp_exp.load_runs(sys.argv[1:])
print(f"{(~runs.feasible).sum()} of {len(runs)} runs are infeasible or failed, and left out.")

feasible = runs[runs.feasible].assign(last_gain=lambda r: r.seconds_to_best / r.budget_seconds)
summary = feasible.groupby(["dataset", "instance", "label"], sort=False).agg(
    runs=("seed", "size"),
    median_cost=("cost", "median"),
    last_gain=("last_gain", "median"),
)
print(summary.round(2).to_string())
