"""Run one solver on a benchmark, and print each instance's result beside the published figure.

    python analysis/benchmarks.py [NAME ...] [--workers N] [--output DIR] [--print-only]

Each benchmark is an ordinary experiment, so an interrupted one resumes. No page is made from
these runs: `analysis.costs` has those that the manual reports.
"""

import argparse
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd

import etp_exp

COURSES = "datasets=[socha,itc2002,itc2007_pe]"
AUTO = "algorithms=[auto] budget.seconds=60 seeds=2"

BENCHMARKS = {
    "e2sa_socha": "+experiment=socha_e2sa budget.seconds=60 seeds=3",
    "tssp": f"algorithms=[tssp] {COURSES} budget.seconds=60 seeds=10",
    "tssp_sar": f"algorithms=[tssp_sar] {COURSES} budget.seconds=60",
    "hsa": "+experiment=lewis_hsa budget.scale=0.1",
    "cpsat_sa": "algorithms=[cpsat_sa] datasets=[itc2002,itc2007_pe] budget.seconds=120 "
    "instances=[competition02,competition05,comp-2007-2-3,comp-2007-2-20]",
    "megd": "algorithms=[megd] datasets=[itc2007_exam] budget.seconds=60",
    "e2sa_carter": "+experiment=carter_e2sa budget.seconds=60",
    "periods": "+experiment=carter_periods budget.seconds=30",
    "auto_socha": f"{AUTO} datasets=[socha]",
    "auto_itc2002": "algorithms=[auto] datasets=[itc2002] budget.seconds=60",
    "auto_itc2007_pe": f"{AUTO} datasets=[itc2007_pe]",
    "auto_lewis": f"{AUTO} datasets=[lewis]",
    "auto_carter": f"{AUTO} datasets=[carter]",
    "auto_itc2007_exam": "algorithms=[auto] datasets=[itc2007_exam] budget.seconds=174",
    "auto_ablation": "+experiment=auto_ablation seeds=10",
}
PAPERS = {
    "e2sa_socha": "mauritsius2021",
    "tssp_sar": "goh2017",
    "cpsat_sa": "dimitsas",
    "megd": "hmer2016_megd",
}


def references(name: str, dataset: str) -> pd.Series:
    """By instance: the paper's mean cost, or else its best. Carter's are the best known.

    For `auto` it is the best mean of any published method.
    """
    figures = etp_exp.report.published(dataset, "unplaced" if dataset == "lewis" else "cost")
    if name.endswith("carter"):
        return figures["best_known"]
    if name.startswith("auto"):
        return figures["best_mean"]
    own = figures.reindex(columns=[f"{PAPERS.get(name)}.{kind}" for kind in ("mean", "best")])
    return own.iloc[:, 0].fillna(own.iloc[:, 1])


def by_instance(name: str, runs: pd.DataFrame) -> pd.DataFrame:
    runs = runs.assign(
        million_trials_per_s=runs["iterations"] / runs["seconds"] / 1e6,
        million_evaluated_per_s=runs["evaluations"] / runs["seconds"] / 1e6,
    )
    columns = ["feasible", "cost", "unplaced", "lower_bound", "seconds_to_feasible"]
    columns += ["million_trials_per_s", "million_evaluated_per_s"]
    columns += ["notes.submodel_share"] * ("notes.submodel_share" in runs)
    table = runs.groupby(["dataset", "instance"], sort=False)[columns].mean().astype(float)
    known = pd.concat({each: references(name, each) for each in runs["dataset"].unique()})
    return table.assign(reference=known.reindex(table.index).to_numpy(float))


def summarise(name: str, folder: Path) -> None:
    runs = etp_exp.load_runs(folder)
    if name == "auto_ablation":
        print(runs.pivot_table("cost", "algorithm", "instance", sort=False).to_string())
        return
    table = by_instance(name, runs)
    print(f"\n## {name}\n\n{table.round(4).to_string()}\n")
    for dataset, rows in table.groupby(level="dataset", sort=False):
        own = runs[runs["dataset"] == dataset]
        print(
            f"{dataset}: {own['feasible'].sum()} of {len(own)} runs feasible, "
            f"after {own['seconds_to_feasible'].mean():.4f} s on average; "
            f"the mean costs sum to {rows['cost'].sum():.1f}"
        )
        if not own["feasible"].all():
            print(f"  the mean unplaced events sum to {rows['unplaced'].sum():.1f}")
        if rows["reference"].notna().all():
            print(f"  the references sum to {rows['reference'].sum():.1f}")
        if (rows["reference"] > 0).all():
            ratio = np.exp(np.log(rows["cost"] / rows["reference"]).mean())
            print(f"  the geometric mean of cost over reference is {ratio:.4f}")
    print(
        f"largest overrun {(runs['seconds'] - runs['budget_seconds']).max():.4f} s; "
        f"peak memory {runs['peak_memory_mb'].max():.0f} MB; {runs['starved'].sum()} runs starved"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(BENCHMARKS))
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path("results/benchmarks"))
    parser.add_argument("--print-only", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    for name in arguments.names or BENCHMARKS:
        folder = arguments.output / name
        if not arguments.print_only:
            where = [f"output='{folder}'", f"workers={arguments.workers}", "mlflow=false"]
            where += ["seeds=1"] * ("seeds=" not in BENCHMARKS[name])
            command = [sys.executable, "-m", "etp_exp", *BENCHMARKS[name].split(), *where]
            subprocess.run(command, check=True, stdout=sys.stderr)
        summarise(name, folder)


if __name__ == "__main__":
    main()
