"""From run records to tables, tests and plots."""

from etp_exp.report.frame import load_runs, write_runs_csv
from etp_exp.report.settings import check_settings
from etp_exp.report.summary import print_summary
from etp_exp.report.writing import write_report

__all__ = ["check_settings", "load_runs", "print_summary", "write_report", "write_runs_csv"]
