"""Measure `auto` on curriculum-based timetabling, with the instances used in tuning apart.

    python analysis/curricula.py [DATASET ...] [--seconds S] [--seeds N] [--workers N]

Each dataset and limit is an ordinary experiment, so an interrupted one resumes. Without
`--seconds`, the limit is 60 s, and 300 s on erlangen.
"""

import argparse
from pathlib import Path

import pandas as pd

import etp_exp
from etp_exp.report import published

FORMULATIONS = ["itc2007_cb", "itc2007_cb_ud3", "itc2007_cb_ud4", "itc2007_cb_ud5"]
DATASETS = [*FORMULATIONS, "udine", "easyacademy", "dds", "erlangen", "uumcas"]
TUNED = {
    *(f"comp{number:02}" for number in (2, 5, 6, 7, 10, 12, 17, 20, 21)),
    *("Udine1", "Udine8", "EA03", "EA04", "EA07", "EA11", "DDS1", "DDS4", "DDS6"),
    *("erlangen2011_2", "erlangen2012_2"),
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


def summarise(dataset: str, runs: pd.DataFrame) -> None:
    table = by_instance(dataset, runs)
    figures = table.drop(columns="half")
    sums = figures.groupby(table["half"]).agg(lambda each: each.sum(skipna=False))
    sums.loc["all"] = figures.sum(skipna=False)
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
    arguments = parser.parse_args()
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


if __name__ == "__main__":
    main()
