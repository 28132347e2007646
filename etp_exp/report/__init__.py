"""From run records to tables, tests and plots.

What `__all__` names is public. The other names here serve the rest of this package, and they and
every module below may change in any release.
"""

from etp_exp.report.caveats import plan_warnings as plan_warnings
from etp_exp.report.frame import load_runs
from etp_exp.report.frame import write_runs as write_runs
from etp_exp.report.frame import write_runs_csv as write_runs_csv
from etp_exp.report.literature import published
from etp_exp.report.public import plot, summary, table, write
from etp_exp.report.render.terminal import print_findings as print_findings
from etp_exp.report.render.terminal import print_results as print_results
from etp_exp.report.settings import check_settings as check_settings
from etp_exp.report.trajectories import load_trajectories
from etp_exp.report.writing import table_files as table_files
from etp_exp.report.writing import write_report as write_report

__all__ = ["load_runs", "load_trajectories", "plot", "published", "summary", "table", "write"]
