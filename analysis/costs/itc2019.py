"""Run the solvers of ITC-2019, keep their runs, and write the tables of docs/itc2019.md.

    python -m analysis.costs itc2019 [NAME ...]

The same command again resumes. Each limit is a study of its own, so that one can be added later.
"""

import argparse
import sys
from pathlib import Path

import pandas as pd
from scipy.stats import gmean

import etp_exp
from analysis import kept
from analysis.costs import pages
from analysis.study import Study, grid, markdown, parse, run_and_write

PAGE = Path(__file__).parents[2] / "docs" / "itc2019.md"
TUNED_ON = ["bet-fal17", "lums-spr18", "muni-fi-spr16", "muni-fsps-spr17", "yach-fal17"]
HELD_OUT = ["mary-spr17", "muni-fi-spr17", "pu-d5-spr17", "tg-fal17"]
SEEDS = [201, 202]  # which tuning did not use
BESIDE_UNITIME, SIZES = "peers_itc2019", "itc2019_sizes"


def _study(name: str, algorithm: str, seconds: int, seeds: list[int]) -> Study:
    instances = sorted(TUNED_ON + HELD_OUT)
    minutes = len(instances) * len(seeds) * seconds / 60
    keys = grid(algorithm, "itc2019", seconds, instances=instances, seeds=seeds)
    return Study(name, "itc2019", minutes, keys)


STUDIES = [
    _study("itc2019_sa_10s", "itc2019_sa", 10, SEEDS[:1]),
    *(_study(f"itc2019_{limit}s", "auto", limit, SEEDS) for limit in (10, 60, 600)),
]


def _heading(runs: pd.DataFrame) -> str:
    seeds = " or ".join(map(str, sorted(set(runs.groupby("instance").size()))))
    return f"`{runs['algorithm'].iloc[0]}`, {seeds} × {kept.limits(runs)}"


def _mean(runs: pd.DataFrame) -> str:
    """An instance has a mean cost only if all its runs are feasible."""
    feasible = runs["feasible"].eq(True)
    if feasible.all():
        return f"{runs['cost'].mean():.0f}" if len(runs) else ""
    return f"{(~feasible).sum()} of {len(runs)} infeasible"


def _ratio(runs: pd.DataFrame, names: list[str], best: pd.Series) -> str:
    by_instance = runs[runs["instance"].isin(names)].groupby("instance")
    solved = by_instance["cost"].mean()[by_instance["feasible"].all()]
    if solved.empty:
        return ""
    ratio = f"**{gmean(solved / best[solved.index]):.3f}**"
    return ratio if len(solved) == len(names) else f"{ratio} on {len(solved)}"


def costs(runs: kept.Kept) -> str:
    best = etp_exp.report.published("itc2019")["best_known"]
    columns = [runs[study.name] for study in STUDIES if study.name in runs]
    rows = []
    for title, names in ("Tuned on", TUNED_ON), ("Held out", HELD_OUT), ("All nine", []):
        for name in names:
            own = [column[column["instance"] == name] for column in columns]
            rate = own[-1]["evaluations"].sum() / own[-1]["seconds"].sum() / 1e6
            rows.append([name, *map(_mean, own), f"{best[name]:.0f}", f"{rate:.2f}"])
        ratios = [_ratio(column, names or TUNED_ON + HELD_OUT, best) for column in columns]
        rows.append([f"**{title}**", *ratios, "", ""])
    heads = ["Instance", *map(_heading, columns), "Best known", "Million moves a second"]
    return markdown(heads, rows, texts=1)


def unitime(runs: kept.Kept) -> str:
    columns = [own for _, own in runs[BESIDE_UNITIME].groupby(["algorithm", "budget_seconds"])]
    rows = []
    for name in sorted(set(runs[BESIDE_UNITIME]["instance"])):
        own = [column[column["instance"] == name] for column in columns]
        rows.append([name, *map(_mean, own), f"{own[-1]['cpu_seconds'].mean():.0f}"])
    return markdown(["Instance", *map(_heading, columns), "UniTime's CPU seconds"], rows, texts=1)


def sizes(runs: kept.Kept) -> str:
    table = runs[SIZES].astype(object)
    return markdown(list(table.columns), table.itertuples(index=False), texts=0)


TABLES = {table.__name__: table for table in (costs, unitime, sizes)}


def write_page() -> None:
    PAGE.write_text(pages.filled(PAGE, kept.read(kept.FOLDER), TABLES), encoding="utf-8")
    print(f"Page: {PAGE}")


def main() -> int:
    parser = argparse.ArgumentParser("python -m analysis.costs itc2019", description=__doc__)
    return run_and_write(parse(parser, STUDIES, Path("results/costs")), lambda _: write_page())


if __name__ == "__main__":
    sys.exit(main())
