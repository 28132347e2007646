"""Run the papers' experiments at reduced budgets, and write the page that judges their claims.

The same command again resumes, and does again any run whose code has changed. The page is written
once the runs of all five papers are kept.
"""

import argparse
import sys
from pathlib import Path

from analysis import kept
from analysis.costs import studies as costs
from analysis.replication.page import PAGE, verdict_table, write_page
from analysis.replication.studies import STUDIES
from analysis.study import parse, run_and_write

_CLAIMED = [study.name for study in STUDIES if study.topic != "side_by_side"]
_BY_NAME = {study.name: study for study in [*STUDIES, *costs.STUDIES]}
_ALIASES = {  # for the study that holds those runs
    "goh_ts_tssp": _BY_NAME["goh_feasibility"],
    "goh_sampling": _BY_NAME["goh_feasibility"],
    "goh_cost_perturbation": _BY_NAME["goh_feasibility"],
    "goh_reheating": _BY_NAME["goh_long_runs"],
    "college_e2sa": _BY_NAME["grouping"],
    "carter_e2sa": _BY_NAME["rivals_carter_10s"],
    "itc2007_e2sa_long": _BY_NAME["itc2007_e2sa"],
    "itc2002_cpsat_sa": _BY_NAME["hybrids"],
    "itc2007_cpsat_sa": _BY_NAME["hybrids"],
}


def _write(arguments: argparse.Namespace) -> None:
    runs = kept.read(arguments.kept)
    print(verdict_table(runs))
    if waiting := [name for name in _CLAIMED if name not in runs]:
        print(f"\n{arguments.page} is left as it is. Still to run: {' '.join(waiting)}")
    else:
        write_page(runs, arguments.page)
        print(f"\nPage: {arguments.page}")


def main() -> int:
    parser = argparse.ArgumentParser("python -m analysis.replication", description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE)
    parser.add_argument("--reuse", nargs="+", metavar="DIR", help="accepted, but not read")
    arguments = parse(parser, STUDIES, Path("results/replication"), _ALIASES)
    if arguments.reuse:
        print("--reuse is not read: a study resumes from its own folder alone", file=sys.stderr)
    return run_and_write(arguments, _write)


if __name__ == "__main__":
    sys.exit(main())
