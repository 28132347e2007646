"""Run the benchmarks, keep their runs, and write the tables of the README and the manual from them.

The same command again resumes, and does again any run whose code has changed.
"""

import argparse
import sys
from pathlib import Path

import etp_exp
from analysis import kept
from analysis.benchmarks.pages import PAGES, filled
from analysis.benchmarks.studies import STUDIES
from analysis.study import parse, run_and_keep


def main() -> int:
    parser = argparse.ArgumentParser("python -m analysis.benchmarks", description=__doc__)
    arguments = parse(parser, STUDIES, Path("results/benchmarks"))
    try:
        failed = 0 if arguments.page_only else run_and_keep(arguments)
    except etp_exp.InputError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        return 130
    if not arguments.dry_run and arguments.kept == kept.FOLDER:
        runs = kept.read(kept.FOLDER)
        for page in PAGES:
            page.write_text(filled(page, runs), encoding="utf-8")
            print(f"Page: {page}")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
