"""Run the benchmarks, keep their runs, and write the tables of the README and the manual from them.

The same command again resumes, and does again any run whose code has changed.
"""

import argparse
import sys
from pathlib import Path

from analysis import kept, tools
from analysis.costs.pages import PAGES, filled
from analysis.costs.studies import STUDIES
from analysis.study import parse, run_and_write


def _write(arguments: argparse.Namespace) -> None:
    if arguments.kept == kept.FOLDER:
        runs = kept.read(kept.FOLDER)
        for page in PAGES:
            page.write_text(filled(page, runs), encoding="utf-8")
            print(f"Page: {page}")


def main() -> int:
    tools.run_if_named(__package__)
    parser = argparse.ArgumentParser(
        "python -m analysis.costs",
        description=__doc__,
        epilog=f"tools, given as the first word:\n{tools.listing(__package__)}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    return run_and_write(parse(parser, STUDIES, Path("results/costs")), _write)


if __name__ == "__main__":
    sys.exit(main())
