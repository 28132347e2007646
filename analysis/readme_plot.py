"""Draw docs/convergence.svg from the records of `python -m analysis.benchmarks headline`.

python analysis/readme_plot.py [DIR ...]
"""

import sys
from pathlib import Path

import etp_exp

FOLDERS = ["results/benchmarks/auto_10s", "results/benchmarks/tssp_sar_10s"]
INSTANCES = ["comp-2007-2-3", "comp-2007-2-20", "comp-2007-2-23"]

if __name__ == "__main__":
    figure = etp_exp.report.plot(sys.argv[1:] or FOLDERS, "convergence", instances=INSTANCES)
    figure.savefig(Path(__file__).parents[1] / "docs" / "convergence.svg", metadata={"Date": None})
