"""Print a grid's plan, do its runs and write its report."""

from pathlib import Path

from rich.console import Console
from rich.text import Text

from etp_exp import report
from etp_exp.errors import HaltedError
from etp_exp.experiment import reusing
from etp_exp.experiment.agenda import Agenda
from etp_exp.experiment.cluster.capacity import refuse_too_many_cores
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.keys import Config
from etp_exp.experiment.planning.grid import Grid
from etp_exp.experiment.planning.status import GridStatus
from etp_exp.experiment.planning.summary import describe_plan
from etp_exp.experiment.reporting import report_on
from etp_exp.experiment.session import Session
from etp_exp.experiment.tracking import receipt
from etp_exp.log import warn

_MOST_FAILURES_SHOWN = 10


def drive(grid: Grid, console: Console) -> GridStatus | None:
    """None for a dry run. If the wall time leaves runs missing, there is no report."""
    config = grid.config
    print(describe_plan(grid), flush=True)
    instances = {dataset: len(names) for dataset, names in grid.names.items()}
    axes = len(grid.algorithms), len(config.seeds), instances
    for warning in report.plan_warnings(config.report, *axes):
        warn(warning)
    refuse_too_many_cores((entry.algorithm for entry in grid.algorithms), config)
    sources = reusing.named_folders(config.reuse)
    if config.dry_run:
        grid.check_first_instances()
        if sources or config.folder.exists() or reusing.neighbours(config.folder):
            agenda = Agenda.of_grid(config, grid.cells(local_only=True))
            for line in (*agenda.notes, *agenda.hints()):
                print(line)
        return None
    cells = grid.cells()
    with Session(config.folder, config.name, config, console) as session:
        status = session.run(cells, config.seeds, config.report)
        session.finish()
        print(
            f"{len(status.done)} done, {len(status.failed)} failed, {status.missing} missing",
            flush=True,
        )
        if status.is_cut_short:
            return status
        try:
            with session.own_plan():
                verdict = _report(config.folder, bool(config.shard), console)
        except BrokenPipeError:
            raise
        except OSError as error:
            raise HaltedError(f"cannot write the report: {error}") from None
        _print_ending(config, status, session.progress)
        if verdict:
            console.print(verdict, soft_wrap=True)
    return status


def _report(folder: Path, sharded: bool, console: Console) -> Text | None:
    """Returns the verdict. Of the shards in one folder, the last to end writes the report."""
    if sharded and GridStatus.of_plan(folder).missing:
        report.write_runs_csv(folder)
        print(f"Other shards have runs to do: `etp-exp status {folder}` follows them.")
        return None
    return report_on(folder, console)


def _print_ending(config: Config, status: GridStatus, progress: Progress) -> None:
    folder = config.folder
    if config.mlflow:
        for line in receipt.directions(folder):
            print(line)
    for warning in status.warnings():
        warn(warning)
    for failure in list(status.failed.values())[:_MOST_FAILURES_SHOWN]:
        progress.say(f"failed: {failure}", "red")
    if status.failed:
        progress.say(f"`etp-exp status {folder} --logs` tells more. The same command tries again.")
    if status.given_up:
        progress.say(
            f"{len(status.given_up)} of the runs are missing, because other programs took their "
            "cores at each attempt. The same command tries again.",
            "red",
        )
