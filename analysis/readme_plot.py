"""Draw docs/convergence.svg from the records of `python -m analysis.costs headline`.

python analysis/readme_plot.py [DIR]

DIR is that command's `--output`, or that of `analysis/benchmarks.py auto_itc2007_pe tssp_sar`.
"""

import sys
from pathlib import Path

import etp_exp

STUDIES = ["auto_10s", "tssp_sar_10s", "auto_itc2007_pe", "tssp_sar"]
INSTANCES = ["comp-2007-2-3", "comp-2007-2-20", "comp-2007-2-23"]

if __name__ == "__main__":
    output = Path(sys.argv[1] if sys.argv[1:] else "results/costs")
    folders = [output / name for name in STUDIES if (output / name).is_dir()]
    figure = etp_exp.report.plot(folders or output, "convergence", instances=INSTANCES)
    figure.savefig(Path(__file__).parents[1] / "docs" / "convergence.svg", metadata={"Date": None})
