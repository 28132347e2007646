"""Run the papers' experiments, and write the page that judges their claims.

The same command again resumes, and does again any run whose code has changed. A claim stays
undecided on the page until all of its studies are kept.
"""

import argparse
import sys
from pathlib import Path

from analysis import kept
from analysis.replication.page import PAGE, verdict_table, write_page
from analysis.replication.studies import STUDIES
from analysis.study import parse, run_and_write


def _write(arguments: argparse.Namespace) -> None:
    runs = kept.read(arguments.kept)
    write_page(runs, arguments.page)
    print(f"{verdict_table(runs)}\n\nPage: {arguments.page}")
    waiting = [study.name for study in STUDIES if study.name not in runs]
    if waiting:
        print(f"Still to run: {' '.join(waiting)}")


def main() -> int:
    parser = argparse.ArgumentParser("python -m analysis.replication", description=__doc__)
    parser.add_argument("--page", type=Path, default=PAGE)
    return run_and_write(parse(parser, STUDIES, Path("results/replication")), _write)


if __name__ == "__main__":
    sys.exit(main())
