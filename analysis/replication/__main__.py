"""Run the papers' experiments at reduced budgets, and write a page that judges their claims.

The same command again resumes. The page is written anew after each study.
"""

import argparse
import math
import sys
from pathlib import Path

from analysis.replication.page import write_page
from analysis.replication.running import Job, describe_cost
from analysis.replication.studies import STUDIES
from etp_exp.errors import InputError, unknown

_NAMES = [study.name for study in STUDIES]
_SOME_RUNS_FAILED = 1


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser("python -m analysis.replication", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="STUDY", help=f"only these, of {', '.join(_NAMES)}")
    add("--scale", type=float, default=1.0, help="multiplies every limit")
    add("--instances", type=int, metavar="N", help="only the first N of each study")
    add("--workers", type=int, default=2)
    add("--output", type=Path, default=Path("results/replication"))
    add("--page", type=Path, default=Path("docs/replication.md"))
    add("--reuse", type=Path, nargs="+", default=[], metavar="DIR", help="other result folders")
    add("--dry-run", action="store_true", help="only print the plan's cost")
    add("--page-only", action="store_true", help="run nothing")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(_NAMES):
        parser.error(unknown("study", name, _NAMES))
    for option in ("scale", "instances", "workers"):
        if (value := getattr(arguments, option)) is not None and not 0 < value < math.inf:
            parser.error(f"--{option} must be positive, not {value}")
    for folder in arguments.reuse:
        if not folder.is_dir():
            parser.error(f"--reuse {folder}: no such folder")
    return arguments


def _replicate(arguments: argparse.Namespace) -> int:
    output, worst = arguments.output, 0
    if arguments.page_only:
        write_page(output, arguments.page)
        return 0
    chosen = (study for study in STUDIES if study.name in (arguments.names or _NAMES))
    jobs = [Job(study, output, arguments.scale, arguments.instances) for study in chosen]
    print(describe_cost(jobs, arguments.workers), flush=True)
    if arguments.dry_run:
        return 0
    for job in jobs:
        job.borrow([*(output / name for name in _NAMES), *arguments.reuse])
        status = job.run(arguments.workers)
        write_page(output, arguments.page)
        if status not in (0, _SOME_RUNS_FAILED):
            return status
        worst = max(worst, status)
    print(f"Page: {arguments.page}")
    return worst


def main() -> int:
    try:
        return _replicate(_arguments())
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
