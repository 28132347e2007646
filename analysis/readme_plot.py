"""Draw docs/convergence.svg from the records of analysis/benchmarks.py.

python analysis/readme_plot.py [DIR]
"""

import sys
from pathlib import Path

from etp_exp.report.collecting import collect
from etp_exp.report.plots.canvas import saved
from etp_exp.report.plots.progress import convergence_plots
from etp_exp.report.settings import Request

INSTANCES = ("comp-2007-2-3", "comp-2007-2-20", "comp-2007-2-23")

if __name__ == "__main__":
    folder = Path(sys.argv[1] if sys.argv[1:] else "results/benchmarks")
    results = collect([folder / "auto_itc2007_pe", folder / "tssp_sar"], trajectories=True)
    (plot,) = convergence_plots(results.select((), INSTANCES, ()), Request("convergence"))
    (Path(__file__).parents[1] / "docs" / "convergence.svg").write_bytes(saved(plot.figure, "svg"))
