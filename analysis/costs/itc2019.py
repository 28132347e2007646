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
from analysis.costs.itc2019_studies import BESIDE_UNITIME, HELD_OUT, SIZES, STUDIES, TUNED_ON
from analysis.study import markdown, parse, run_and_write

PAGE = Path(__file__).parents[2] / "docs" / "itc2019.md"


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
    """The last row divides `auto`'s cost by UniTime's, where both are feasible."""
    grids = dict(iter(runs[BESIDE_UNITIME].groupby(["algorithm", "unitime_seconds"])))
    pairs = (runs["itc2019_60s"], grids["unitime", 60]), (grids["auto", 600], grids["unitime", 600])
    shown, rows = [column for pair in pairs for column in pair], []
    for name in TUNED_ON + HELD_OUT:
        rows.append([name, *(_mean(column[column["instance"] == name]) for column in shown)])
    ratios = [cell for pair in pairs for cell in (_cost_over(*pair), "")]
    rows.append(["**`auto` over UniTime**", *ratios])
    return markdown(["Instance", *map(_heading, shown)], rows, texts=1)


def _cost_over(ours: pd.DataFrame, theirs: pd.DataFrame) -> str:
    solved = theirs[theirs["feasible"].eq(True)].groupby("instance")["cost"].mean()
    return f"{_ratio(ours, list(solved.index), solved)} on {len(solved)}"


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
