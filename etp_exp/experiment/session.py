"""Run cells on Ray, record them in a folder and log them to MLflow.

with Session(folder, "trial", Execution(workers=2)) as session:
    cells = [CellSpec(instance, load("e2sa"), BudgetInfo(seconds=10))]
    survey = session.run(cells, seeds=[1, 2, 3])
    costs = [record.outcome.cost for record in session.records(cells, [1, 2, 3])]
"""

import signal
import threading
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path
from typing import Any, Self

from rich.console import Console

from etp_exp.compiled.compile_time import cache_folder
from etp_exp.errors import InputError
from etp_exp.experiment.cluster.ray import Cluster
from etp_exp.experiment.cluster.wall_time import WallTime
from etp_exp.experiment.config import Execution
from etp_exp.experiment.execution.dispatch import Dispatcher, HaltedError
from etp_exp.experiment.execution.job_maker import JobMaker
from etp_exp.experiment.execution.progress import Progress
from etp_exp.experiment.locking import hold
from etp_exp.experiment.machine import package_hash
from etp_exp.experiment.planning import sources
from etp_exp.experiment.planning.shelf import Shelf
from etp_exp.experiment.planning.specs import CellSpec, RunSpec, rounds
from etp_exp.experiment.planning.survey import Survey, finished
from etp_exp.experiment.tracking.logger import Logger
from etp_exp.records import Plan, Record, read_record, record_path, write_plan, write_record


class Terminated(KeyboardInterrupt):
    """SIGTERM, which ends a session as Ctrl-C does."""


class Session:
    """One driver's hold on a folder. Ray starts when a run needs it, and stays up until the end."""

    def __init__(
        self,
        folder: Path,
        name: str,
        execution: Execution | None = None,
        console: Console | None = None,
    ) -> None:
        self.folder, self.name = Path(folder), name
        self.execution = execution or Execution()
        self.progress = Progress(console or Console())
        self._wall_time = WallTime(self.execution.wall_seconds)
        self._stack = ExitStack()
        self._dispatcher: Dispatcher | None = None
        self.has_advanced = False  # until it has, a wall time that fits no run is an error

    def __enter__(self) -> Self:
        with ExitStack() as stack:
            stack.enter_context(hold(self.folder, self.execution.part, self.progress.say))
            if (previous := _raise_on_sigterm()) is not None:
                stack.callback(signal.signal, signal.SIGTERM, previous)
            self._shelf = Shelf()
            stack.callback(self._shelf.close)
            logger = Logger(self.folder, self.name, self.progress, self._wall_time)
            self._logger = stack.enter_context(logger)
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: Any) -> None:
        self._stack.__exit__(*exception)

    def run(
        self,
        cells: Sequence[CellSpec],
        seeds: Sequence[int],
        report: Mapping[str, Any] | None = None,
    ) -> Survey:
        """Make this the folder's plan, and do those of its runs that are missing or have failed.

        Runs stay missing only if the wall time runs out.
        """
        runs = list(rounds(cells, seeds, self.execution.part))
        survey = Survey.of(self.folder, (run.id for run in runs))
        waiting = [run for run in runs if run.id not in survey.done]
        if survey.done or survey.failed:
            retried = f", {len(survey.failed)} of them again" if survey.failed else ""
            self.progress.say(f"{len(survey.done)} done before, {len(waiting)} to run{retried}")
        for cause in survey.damaged:
            self.progress.warn(f"{cause}; it will be run again")
        survey.failed.clear()
        self._warn_of_changed_code(cells, survey)
        plan = Plan(self.name, [cell.planned for cell in cells], list(seeds), dict(report or {}))
        try:
            self._shelf.admit(dict.fromkeys(run.cell for run in waiting))
            write_plan(self.folder, plan)
            if self.execution.mlflow:
                self._logger.start(more_to_come=bool(waiting))
            if waiting:
                self._execute(waiting, survey)
        except OSError as error:
            raise HaltedError(
                f"cannot write to {self.folder} or to the temporary folder: {error}"
            ) from None
        return survey

    def records(self, cells: Sequence[CellSpec], seeds: Sequence[int]) -> Iterator[Record]:
        """The stored records of these runs, cell by cell, without their trajectories."""
        files = (record_path(self.folder, RunSpec(c, seed).id) for c in cells for seed in seeds)
        return (read_record(file, trajectory=False) for file in files if file.exists())

    def _execute(self, runs: list[RunSpec], survey: Survey) -> None:
        jobs = JobMaker(self.folder, self.name, self._shelf, runs, self._wall_time, survey)
        before = len(survey.done)
        with self.progress.showing(runs):
            dispatcher = self._dispatcher = self._dispatcher or self._start_ray()
            try:
                for record in dispatcher.run(runs, jobs, self._wall_time.is_over):
                    survey.add(self._store(record))
                    self._wall_time.learn(record)
                    self.progress.ended(record)
            finally:
                dispatcher.dismiss_busy()
        self.has_advanced |= len(survey.done) > before
        if survey.missing and not self.has_advanced:
            raise InputError(f"none of the {survey.missing} missing runs fits in the wall time")

    def _store(self, record: Record) -> Record:
        """Of two shards that overlap, the first to finish a run keeps it."""
        if earlier := finished(self.folder, record.id):
            return earlier
        write_record(self.folder, record)
        self._logger.log(record.id)
        return record

    def _start_ray(self) -> Dispatcher:
        if not any(cache_folder().rglob("*.nbi")):
            self.progress.say("The first run compiles for about half a minute, outside its budget.")
        cluster = Cluster(self.execution.address, self.execution.workers)
        self._stack.callback(cluster.close)
        _raise_on_sigterm()  # Ray has put in a handler of its own
        return Dispatcher(cluster, self.execution, self.progress)

    def _warn_of_changed_code(self, cells: Sequence[CellSpec], survey: Survey) -> None:
        ours = package_hash()
        for name, algorithm in {cell.algorithm.name: cell.algorithm for cell in cells}.items():
            present = sources.code_hash(ours, sources.of_stages(algorithm.config))
            if survey.code_hashes.get(name, {}).keys() - {present}:
                self.progress.warn(
                    f"runs of {name} were made by another version of the code, and are kept; "
                    "choose another output to make them anew"
                )


def _raise_on_sigterm() -> Any:
    """Returns the handler that it replaced, or None if this thread cannot."""

    def terminate(*_: object) -> None:
        signal.signal(signal.SIGTERM, signal.SIG_IGN)  # Slurm may send a second while we tidy up
        raise Terminated

    if threading.current_thread() is not threading.main_thread():
        return None
    return signal.signal(signal.SIGTERM, terminate) or signal.SIG_DFL
