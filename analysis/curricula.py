"""Measure `auto` on curriculum-based timetabling, with the instances used in tuning apart.

    python analysis/curricula.py [DATASET ...] [--seconds S] [--seeds N] [--workers N]
    python analysis/curricula.py --table

Each dataset and limit is an ordinary experiment, so an interrupted one resumes. Without
`--seconds`, the limit is 60 s, and 300 s on erlangen. `--keep` stores the runs in analysis/runs,
and `--table` prints the manual's table from what is stored, without running anything.
"""

import argparse
from pathlib import Path

import pandas as pd

import etp_exp
from etp_exp.report import published

KEPT = Path(__file__).with_name("runs") / "curricula"
FORMULATIONS = ["itc2007_cb", "itc2007_cb_ud3", "itc2007_cb_ud4", "itc2007_cb_ud5"]
DATASETS = [*FORMULATIONS, "udine", "easyacademy", "dds", "erlangen", "uumcas"]
TUNED = {
    *(f"comp{number:02}" for number in (2, 5, 6, 7, 10, 12, 17, 20, 21)),
    *("Udine1", "Udine8", "EA03", "EA04", "EA07", "EA11", "DDS1", "DDS4", "DDS6"),
    *("erlangen2011_2", "erlangen2012_2", "UUMCAS_A131"),
}


def by_instance(dataset: str, runs: pd.DataFrame) -> pd.DataFrame:
    """A mean is missing unless every run was feasible, and so is any sum that would need it."""
    costs = runs["cost"].astype(float).where(runs["feasible"]).groupby(runs["instance"])
    table = pd.DataFrame({"mean": costs.agg(lambda each: each.mean(skipna=False))})
    if dataset != "uumcas":  # which has no published figures
        table = table.join(published(dataset)[["best_mean", "best_known"]])
    return table.assign(
        best=costs.min(),
        half=["tuned" if instance in TUNED else "held out" for instance in table.index],
    )


def by_half(table: pd.DataFrame) -> pd.DataFrame:
    figures = table.drop(columns="half")
    sums = figures.groupby(table["half"]).agg(lambda each: each.sum(skipna=False))
    sums.loc["all"] = figures.sum(skipna=False)
    return sums


def keep(dataset: str, runs: pd.DataFrame) -> None:
    KEPT.mkdir(parents=True, exist_ok=True)
    file = KEPT / f"{dataset}_{runs['budget_seconds'].max():g}s.csv.gz"
    runs.to_csv(file, index=False, compression={"method": "gzip", "mtime": 0})


def manual_table() -> str:
    kept = pd.concat(map(pd.read_csv, KEPT.glob("*.csv.gz")))
    lines = [
        "| Dataset | Our runs | All: `auto`, published | Tuned on | Held out |",
        "|---|---|--:|--:|--:|",
    ]
    for dataset in DATASETS:
        for seconds, runs in kept[kept["dataset"] == dataset].groupby("budget_seconds"):
            sums = by_half(by_instance(dataset, runs)).filter(["mean", "best_mean"])
            cells = [
                ", ".join(f"{each:.1f}" for each in sums.loc[half]) if half in sums.index else ""
                for half in ("all", "tuned", "held out")
            ]
            limit = f"{runs['seed'].nunique()} × {seconds:g} s"
            lines.append(f"| {' | '.join([f'`{dataset}`', limit, *cells])} |")
    return "\n".join(lines)


def summarise(dataset: str, runs: pd.DataFrame) -> None:
    table = by_instance(dataset, runs)
    sums = by_half(table)
    speed = runs[["iterations", "evaluations"]].sum() / runs["seconds"].sum() / 1e6
    print(f"\n## {dataset}\n\n{table.to_string()}\n\n{sums.round(1).to_string()}\n")
    print(
        f"{runs['feasible'].sum()} of {len(runs)} runs feasible; {runs['starved'].sum()} starved; "
        f"{speed['iterations']:.1f} million moves a second, {speed['evaluations']:.1f} evaluated; "
        f"peak memory {runs['peak_memory_mb'].max():.0f} MB"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("datasets", nargs="*", metavar="DATASET", help=", ".join(DATASETS))
    parser.add_argument("--algorithm", default="auto")
    parser.add_argument("--seconds", type=float)
    parser.add_argument("--seeds", type=int, default=2)
    parser.add_argument("--workers", type=int, default=1)
    parser.add_argument("--output", type=Path, default=Path("results/curricula"))
    parser.add_argument("--keep", action="store_true", help="store the runs for --table")
    parser.add_argument("--table", action="store_true", help="print the manual's table")
    arguments = parser.parse_args()
    if arguments.table:
        return print(manual_table())
    if arguments.keep and arguments.algorithm != "auto":
        parser.error("the manual's table is of auto alone")
    for dataset in arguments.datasets or DATASETS:
        seconds = arguments.seconds or (300 if dataset == "erlangen" else 60)
        runs = etp_exp.run(
            algorithms=[arguments.algorithm],
            datasets=[dataset],
            seeds=arguments.seeds,
            seconds=seconds,
            workers=arguments.workers,
            output=arguments.output / f"{arguments.algorithm}_{dataset}_{seconds:g}s",
            mlflow=False,
        )
        summarise(dataset, runs)
        if arguments.keep:
            keep(dataset, runs)


if __name__ == "__main__":
    main()
