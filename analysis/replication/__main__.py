"""Run the papers' experiments at reduced budgets, and write the page that judges their claims.

The same command again resumes, and does again any run whose code has changed. The page is written
once the runs of all five papers are kept.
"""

import argparse
import sys
from pathlib import Path

from analysis import kept
from analysis.replication.page import PAGE, verdict_table, write_page
from analysis.replication.studies import STUDIES
from analysis.study import parse, run_and_write

_CLAIMED = [study.name for study in STUDIES if study.topic != "side_by_side"]


def _write(arguments: argparse.Namespace) -> None:
    runs = kept.read(arguments.kept)
    print(verdict_table(runs))
    waiting = [name for name in _CLAIMED if name not in runs]
    if waiting:
        print(f"\n{arguments.page} is left as it is. Still to run: {' '.join(waiting)}")
    else:
        write_page(runs, arguments.page)
        print(f"\nPage: {arguments.page}")


def main() -> int:
    parser = argparse.ArgumentParser("python -m analysis.replication", description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE)
    return run_and_write(parse(parser, STUDIES, Path("results/replication")), _write)


if __name__ == "__main__":
    sys.exit(main())
