"""Write the report at the end of a grid, unless the folder has it already."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

from rich.console import Console
from rich.text import Text

from etp_exp import report
from etp_exp.atomic import write_atomically
from etp_exp.experiment.planning.specs import digest
from etp_exp.paths import PACKAGE
from etp_exp.records import read_plan, record_files
from etp_exp.records.set_aside import failure_folders
from etp_exp.report.results import Results

_RECEIPT = ".report-receipt"  # what the report was made from, and what was printed of it


def report_on(folder: Path, console: Console) -> Text:
    """Print the folder's results, see that its report is up to date, and return the verdict."""
    basis = _basis(folder)
    printed = _printed_before(folder, basis)
    if printed:
        _show_results(printed[0], folder, console)
    else:
        printed = _write(folder, console)
        receipt = {"basis": basis, "written": _written(folder), "printed": printed}
        write_atomically(folder / _RECEIPT, json.dumps(receipt))
    print(f"Report: {folder / 'report'}")
    return Text.from_ansi(printed[1])


def _write(folder: Path, console: Console) -> list[str]:
    """Returns the texts of the results and the verdict. The results are shown before the plots."""
    printed: list[str] = []

    def keep(printer: Callable[[Any, Console], None], content: object) -> None:
        with console.capture() as capture:
            printer(content, console)
        printed.append(capture.get().rstrip("\n"))

    def on_results(results: Results) -> None:
        report.write_runs(results, folder)
        keep(report.print_results, results)
        _show_results(printed[0], folder, console)

    on_summary = partial(keep, report.print_findings)
    report.write_report([folder], on_results=on_results, on_summary=on_summary)
    return printed


def _show_results(text: str, folder: Path, console: Console) -> None:
    console.print(Text.from_ansi(text), soft_wrap=True)
    print(f"Runs:   {folder / 'runs.csv'}", flush=True)


def _printed_before(folder: Path, basis: str) -> list[str] | None:
    with suppress(OSError, ValueError, LookupError, TypeError):
        receipt = json.loads((folder / _RECEIPT).read_text())
        if (receipt["basis"], receipt["written"]) == (basis, _written(folder)):
            return receipt["printed"]
    return None


def _basis(folder: Path) -> str:
    """A hash that changes with the plan, any record, or the code and figures that report them."""
    records = [file for each in (folder, *failure_folders(folder)) for file in record_files(each)]
    parts = (PACKAGE / part for part in ("report", "records", "datasets/published"))
    ours = [file for part in parts for file in part.rglob("*.*") if file.suffix != ".pyc"]
    return digest([repr(read_plan(folder)), _stamps(records), _stamps(sorted(ours))])


def _written(folder: Path) -> str:
    """A hash that changes when a file of the report is deleted, or written with other options."""
    return digest(_stamps([folder / "runs.csv", *sorted((folder / "report").glob("*"))]))


def _stamps(files: list[Path]) -> list[tuple[str, int, int]]:
    states = ((file.name, file.lstat()) for file in files)
    return [(name, state.st_size, state.st_mtime_ns) for name, state in states]
