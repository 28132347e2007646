"""Draw docs/convergence.svg from the records of `python -m analysis.costs headline`.

python -m analysis.costs readme_plot [DIR]

DIR is that command's `--output`.
"""

import sys
from pathlib import Path

import etp_exp

STUDIES = ["auto_10s", "tssp_sar_10s"]
INSTANCES = ["comp-2007-2-3", "comp-2007-2-20", "comp-2007-2-23"]

if __name__ == "__main__":
    output = Path(sys.argv[1] if sys.argv[1:] else "results/costs")
    folders = [output / name for name in STUDIES if (output / name).is_dir()]
    figure = etp_exp.report.plot(folders or output, "convergence", instances=INSTANCES)
    figure.savefig(Path(__file__).parents[2] / "docs" / "convergence.svg", metadata={"Date": None})
