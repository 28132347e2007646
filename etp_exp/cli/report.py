"""`report DIR...`: tables, tests and plots from run records."""

import argparse
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from etp_exp.errors import InputError


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folders", nargs="*", type=Path, metavar="DIR", help="results, merged if there are several")
    add("--mlflow", metavar="NAME", help="also read the runs of this MLflow experiment")
    add("--out", type=Path, metavar="DIR", help="where to write; by default the first DIR's report")
    add("--statistics", metavar="LIST", help="further columns, with commas: sd,median,ci")
    add("--test", choices=["welch", "student"], help="the t-test; by default Welch's")
    add("--post-hoc", choices=["holm", "nemenyi"], help="how pairs are tested across instances")
    add("--alpha", type=float, help="the level of significance; by default 0.05")
    add(
        "--baseline", metavar="ALGORITHM", help="test the others against this; by default the first"
    )
    add("--unplanned", action="store_true", help="include records that the plan does not name")
    add("--no-plots", action="store_true", help="only tables and tests, which is faster")


def run(arguments: argparse.Namespace) -> int:
    from rich.console import Console

    from etp_exp.report import write_report
    from etp_exp.report.render.terminal import print_findings
    from etp_exp.report.verdict import Summary

    if not (arguments.folders or arguments.mlflow):
        raise InputError("name a folder of results, or an MLflow experiment with --mlflow")
    keys = ("statistics", "test", "post_hoc", "alpha", "baseline")
    given = {key: getattr(arguments, key) for key in keys}
    options = {key: value for key, value in given.items() if value is not None}
    if "statistics" in options:
        options["statistics"] = re.findall(r"[^,\s]+", options["statistics"])
    folders = list(arguments.folders)
    out = arguments.out or Path(*folders[:1], "report")
    if arguments.mlflow:
        folders.append(_download(arguments.mlflow, out))

    def conclude(summary: Summary) -> None:
        print(f"Report: {out / 'index.html'}", flush=True)
        print_findings(summary, Console())

    write_report(
        folders,
        out,
        options=options,
        unplanned=arguments.unplanned,
        plots=not arguments.no_plots,
        on_summary=conclude,
    )
    return 0


def _download(experiment: str, out: Path) -> Path:
    """Keep the records beside the report, whose runs.csv points at their solutions."""
    from etp_exp.experiment.tracking import download_records

    copy = out / "mlflow_records"
    with TemporaryDirectory() as scratch:
        download_records(experiment, Path(scratch))
        if not any(Path(scratch).iterdir()):
            raise InputError(f"the MLflow experiment {experiment!r} holds no run records")
        try:
            shutil.rmtree(copy, ignore_errors=True)
            shutil.copytree(scratch, copy)
        except OSError as error:
            raise InputError(f"{out}: cannot write the report: {error}") from None
    return copy
