"""Draw docs/convergence.svg from the records of `python -m analysis.costs unseen`.

python -m analysis.costs readme_plot [DIR]

DIR is that command's `--output`.
"""

import sys
from pathlib import Path

import etp_exp

STUDIES = ["unseen_courses_auto", "unseen_courses_tssp_sar"]
INSTANCES = ["course12", "course26", "course38"]

if __name__ == "__main__":
    output = Path(sys.argv[1] if sys.argv[1:] else "results/costs")
    folders = [output / name for name in STUDIES if (output / name).is_dir()]
    figure = etp_exp.report.plot(folders or output, "convergence", instances=INSTANCES)
    figure.savefig(Path(__file__).parents[2] / "docs" / "convergence.svg", metadata={"Date": None})
