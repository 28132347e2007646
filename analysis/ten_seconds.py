"""Run `auto` for 10 s on each instance, beside the papers' methods at that limit.

    python -m analysis.ten_seconds [--workers N]
    python -m analysis.ten_seconds --table

The runs are kept in analysis/runs, and the other methods' are those of the replication. `--table`
prints the manual's table from what is kept, without running anything.
"""

import argparse
from pathlib import Path

import numpy as np
import pandas as pd

import etp_exp
from analysis.replication import kept

KEPT = Path(__file__).with_name("runs") / "auto_10s.csv.gz"
COURSES, EXAMS = ["socha", "itc2002", "itc2007_pe"], ["itc2007_exam", "carter"]
RIVALS = {"goh_sar": "tssp_sar", "hmer_methods": "megd"}  # by study


def figure(dataset: str, costs: pd.Series) -> str:
    """Of the mean costs by instance. One that is missing makes the figure so."""
    if dataset in COURSES:
        return f"{costs.sum(skipna=False):g}"
    base = etp_exp.report.published(dataset)["best_known" if dataset == "carter" else "best_mean"]
    return f"{np.exp(np.log(costs / base).mean(skipna=False)):.3f}"


def manual_table() -> str:
    studies = kept.read(kept.FOLDER)
    rivals = pd.concat(studies[study].query("algorithm == @name") for study, name in RIVALS.items())
    runs = pd.concat([pd.read_csv(KEPT), rivals])
    lines = ["| Dataset | `auto` | Rival | Its figure | Best published |", "|---|--:|---|--:|--:|"]
    for dataset in COURSES + EXAMS:
        own = runs[runs["dataset"] == dataset]
        cells = {
            name: figure(dataset, each.groupby("instance")["cost"].mean(skipna=False))
            for name, each in own.groupby("algorithm")
        }
        ours = cells.pop("auto")
        rival = [text for name, cell in cells.items() for text in (f"`{name}`", cell)] or ["", ""]
        means = etp_exp.report.published(dataset)["best_mean"]  # Carter's are per student
        best = figure(dataset, means) if means.notna().all() else ""
        lines.append(f"| {' | '.join([f'`{dataset}`', ours, *rival, best])} |")
    return "\n".join(lines)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path("results/ten_seconds"))
    parser.add_argument("--table", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    if not arguments.table:
        runs = etp_exp.run(
            algorithms=["auto"],
            datasets=COURSES + EXAMS,
            seeds=[101],  # none that tuning used
            seconds=10,
            workers=arguments.workers,
            output=arguments.output,
            mlflow=False,
        )
        runs.to_csv(KEPT, index=False, compression={"method": "gzip", "mtime": 0})
    print(manual_table())


if __name__ == "__main__":
    main()
