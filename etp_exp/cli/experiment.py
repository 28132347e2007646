"""Run an experiment from Hydra overrides."""

import argparse
import os
from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from etp_exp import report
from etp_exp.cli import resuming
from etp_exp.cli.configs import add_overrides
from etp_exp.config.composing import config_folders
from etp_exp.errors import InputError, unknown
from etp_exp.experiment.execution.dispatch import HaltedError
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.locking import folder_lock
from etp_exp.experiment.planning.composing import compose
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.experiment.planning.summary import describe_plan
from etp_exp.experiment.session import Session
from etp_exp.experiment.tracking import mirror

_MOST_FAILURES_SHOWN = 10


def plan(overrides: Sequence[str], config_dirs: Sequence[str]) -> Grid:
    folders = config_folders(config_dirs)
    grid = Grid(compose(overrides, folders), folders)
    report.check_settings(grid.config.report)
    if not any(word.lstrip("+").startswith("datasets=") for word in overrides):
        for pattern in grid.unmatched_limits:
            known = [name for dataset in grid.datasets.values() for name in dataset.names()]
            raise InputError(f"limits.by_instance: {unknown('instance', pattern, known)}")
    return grid


def run(words: Sequence[str]) -> int:
    parser = argparse.ArgumentParser("etp-exp", usage="etp-exp [OVERRIDE ...] [--config-dir DIR]")
    add_overrides(parser)
    arguments = parser.parse_intermixed_args(words)
    grid = plan(arguments.overrides, arguments.config_dir)
    config, console = grid.config, Console()
    print(describe_plan(grid), flush=True)
    if config.dry_run:
        grid.check_first_instances()
        return 0
    cells = grid.cells()
    try:
        with Session(config.folder, config.name, config, console) as session:
            status = session.run(cells, config.seeds, config.report)
    except KeyboardInterrupt as stop:
        return resuming.interrupted(stop)
    except HaltedError as error:
        return resuming.halted(error)
    print(
        f"{len(status.done)} done, {len(status.failed)} failed, {status.missing} missing",
        flush=True,
    )
    if status.missing:
        return resuming.out_of_time()
    try:
        _report(config.folder, bool(config.shard), console)
    except OSError as error:
        return resuming.halted(f"cannot write the report: {error}")
    if config.mlflow and (page := mirror.page(config.folder)):
        print(
            f"MLflow: {page}" + ("" if os.getenv("MLFLOW_TRACKING_URI") else " after `mlflow ui`")
        )
    _print_failures(status, config.folder, session.progress)
    return 1 if status.failed else 0


def _report(folder: Path, sharded: bool, console: Console) -> None:
    """Of the shards in one folder, the last to end writes the report."""
    with folder_lock(folder, "report"):
        report.write_runs_csv(folder)
        if sharded and GridStatus.of_plan(folder).missing:
            print(f"Other shards have runs to do: `etp-exp status {folder}` follows them.")
            return
        report.print_summary(folder, console)
        print(f"Runs:   {folder / 'runs.csv'}", flush=True)
        print(f"Report: {report.write_report([folder])}")


def _print_failures(status: GridStatus, folder: Path, progress: Progress) -> None:
    for warning in status.warnings():
        progress.warn(warning)
    for failure in list(status.failed.values())[:_MOST_FAILURES_SHOWN]:
        progress.say(f"failed: {failure}", "red")
    if status.failed:
        progress.say(f"`etp-exp status {folder} --logs` tells more. The same command tries again.")
