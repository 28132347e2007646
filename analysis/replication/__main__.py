"""Run the papers' experiments at reduced budgets, and write the page that judges their claims.

The same command again resumes, and does again any run whose code has changed. The page is written
once the runs of all five papers are kept.
"""

import argparse
import math
import sys
from pathlib import Path

import etp_exp
from analysis.replication import kept
from analysis.replication.page import PAGE, verdict_table, write_page
from analysis.replication.studies import STUDIES

_PAPERS = list(dict.fromkeys(study.paper for study in STUDIES))
_NAMES = [study.name for study in STUDIES]
_CLAIMED = [study.name for study in STUDIES if study.paper != "side_by_side"]


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m analysis.replication", description=__doc__)
    add, known = parser.add_argument, [*_PAPERS, *_NAMES]
    add("names", nargs="*", metavar="NAME", help=f"only these, of {', '.join(known)}")
    add("--scale", type=float, default=1.0, help="multiplies every limit")
    add("--workers", type=int, help="runs at a time; by default, one for each core")
    add("--output", type=Path, default=Path("results/replication"), help="for records and reports")
    add("--kept", type=Path, default=kept.FOLDER, help="for the runs that the page is made from")
    add("--page", type=Path, default=PAGE)
    add("--dry-run", action="store_true", help="only print the plans and their cost")
    add("--page-only", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(known):
        parser.error(f"no paper or study is called {name}; there are {', '.join(known)}")
    if not 0 < arguments.scale < math.inf:
        parser.error(f"--scale must be positive, not {arguments.scale}")
    return arguments


def _run(arguments: argparse.Namespace) -> int:
    """Returns the number of runs that failed."""
    names, failed = set(arguments.names or _PAPERS), 0
    chosen = [study for study in STUDIES if names & {study.paper, study.name}]
    minutes = arguments.scale * sum(study.minutes for study in chosen)
    print(f"About {minutes:.0f} core-minutes of search, in {', '.join(s.name for s in chosen)}\n")
    for study in chosen:
        folder = arguments.output / study.name
        runs = study.run(folder, arguments.scale, arguments.workers, arguments.dry_run)
        if not arguments.dry_run:
            kept.write(arguments.kept, study.name, runs, etp_exp.report.table(folder, "instances"))
            failed += (runs["status"] == "failed").sum()
    return failed


def main() -> int:
    arguments = _arguments()
    try:
        failed = 0 if arguments.page_only else _run(arguments)
        if arguments.dry_run:
            return 0
        runs = kept.read(arguments.kept)
        print(verdict_table(runs))
        if waiting := [name for name in _CLAIMED if name not in runs]:
            print(f"\n{arguments.page} is left as it is. Still to run: {' '.join(waiting)}")
        else:
            write_page(runs, arguments.page)
            print(f"\nPage: {arguments.page}")
    except etp_exp.InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
