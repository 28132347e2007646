"""`report DIR...`: tables, tests and plots from run records."""

import argparse
import re
import shutil
from pathlib import Path
from tempfile import TemporaryDirectory

from etp_exp.errors import InputError

_OPTIONS = (
    "algorithms", "instances", "datasets", "measure", "at", "published_file", "unplanned",
    "statistics", "test", "post_hoc", "alpha", "baseline",
)  # fmt: skip
_DOWNLOADED = ".downloaded"  # marks a folder of records as our own copy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "folders",
        nargs="*",
        type=Path,
        metavar="DIR",
        help="a folder of results, or a runs.csv; several are merged",
    )
    add("--mlflow", metavar="NAME", help="also read the runs of this MLflow experiment")
    add("--out", type=Path, metavar="DIR", help="where to write; by default the first DIR's report")
    for noun in ("algorithms", "instances", "datasets"):
        add(
            f"--{noun}",
            type=_names,
            action="extend",
            metavar="LIST",
            help=f"only these {noun}: names or globs, with commas",
        )
    add("--measure", metavar="NAME", help="what to compare: cost, a time, a cost term, ...")
    add("--at", type=float, metavar="SECONDS", help="take each run as it stood after this time")
    add(
        "--published",
        dest="published_file",
        type=Path,
        metavar="FILE",
        help="a CSV file of figures to put beside ours: method, instance, best, mean",
    )
    add(
        "--statistics",
        type=_names,
        metavar="LIST",
        help="further columns, with commas: sd,median,ci",
    )
    add("--test", choices=["welch", "student"], help="the t-test; by default Welch's")
    add("--post-hoc", choices=["holm", "nemenyi"], help="how pairs are tested across instances")
    add("--alpha", type=float, help="the level of significance; by default 0.05")
    add(
        "--baseline", metavar="ALGORITHM", help="test the others against this; by default the first"
    )
    add("--unplanned", action="store_true", help="include records that the plan does not name")
    add("--no-plots", action="store_true", help="only tables and tests, which is faster")


def _names(text: str) -> list[str]:
    """A comma within brackets belongs to the name of a sweep's point, as in `sa[a=1,b=2]`."""
    names = [name.strip() for name in re.split(r",(?![^\[]*\])", text) if name.strip()]
    if not names:
        raise argparse.ArgumentTypeError("name at least one")
    return names


def run(arguments: argparse.Namespace) -> int:
    from rich.console import Console

    from etp_exp.report import write_report
    from etp_exp.report.render.terminal import print_findings
    from etp_exp.report.verdict import Summary
    from etp_exp.report.writing import report_folder

    if not (arguments.folders or arguments.mlflow):
        raise InputError("name a folder of results, or an MLflow experiment with --mlflow")
    given = {key: getattr(arguments, key) for key in _OPTIONS}
    options = {key: value for key, value in given.items() if value is not None}
    folders = list(arguments.folders)
    out = arguments.out or (report_folder(folders[0]) if folders else Path("report"))
    if arguments.mlflow:
        folders.append(_download(arguments.mlflow, out))

    def conclude(summary: Summary) -> None:
        print(f"Report: {out / 'index.html'}", flush=True)
        print_findings(summary, Console())

    write_report(
        folders,
        out,
        options=options,
        plots=not arguments.no_plots,
        on_summary=conclude,
    )
    return 0


def _download(experiment: str, out: Path) -> Path:
    """Keep the records beside the report, whose runs.csv points at their solutions."""
    from etp_exp.experiment.tracking import download_records

    copy = out / "mlflow_records"
    if copy.exists() and not (copy / _DOWNLOADED).exists():
        raise InputError(f"{copy} is in the way. Move it, or choose another folder with --out")
    with TemporaryDirectory() as scratch:
        download_records(experiment, Path(scratch))
        if not any(Path(scratch).iterdir()):
            raise InputError(f"the MLflow experiment {experiment!r} holds no run records")
        try:
            shutil.rmtree(copy, ignore_errors=True)
            shutil.copytree(scratch, copy)
            (copy / _DOWNLOADED).touch()
        except OSError as error:
            raise InputError(f"{out}: cannot write the report: {error}") from None
    return copy
