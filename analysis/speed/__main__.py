"""Run one benchmark on an idle machine: python -m analysis.speed NAME [ARGUMENT ...]

A benchmark of docs/performance.md keeps its figures in analysis/runs, and writes its table there.
With sizes of your own it is a trial, and only prints. `--page-only` writes the page from the kept
figures.
"""

import sys

from analysis import tools

if __name__ == "__main__":
    tools.run_if_named(__package__)
    if sys.argv[1:] != ["--page-only"]:
        sys.exit(f"{__doc__}\n{tools.listing(__package__)}")
    from analysis.speed import page

    page.write()
